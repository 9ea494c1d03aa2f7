using CoSim.Core;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace CoSim.Devices;

/// <summary>Turns TOML into tables whose entries know their lines.</summary>
internal sealed class TomlReader(string file)
{
    private static readonly TomlSerializerOptions Options = new() { MaxDepth = 8 };

    public static TomlTable Read(PartText text) => new TomlReader(text.Name).Read(text.Text.TrimStart('\uFEFF'));

    private TomlTable Read(string text)
    {
        var document = Parse(text);
        var root = Fill(new TomlTable(), document.KeyValues);
        HashSet<TomlTable> headed = [];
        foreach (var section in document.Tables)
        {
            var (place, path) = (At(section.Name!.Span), PathOf(section.Name));
            if (section is TableArraySyntax)
            {
                throw place.Error("a part file has no [[lists of tables]]. Write one pair of brackets.");
            }

            var table = Reach(root, path, place);
            if (!headed.Add(table))
            {
                throw place.Error($"[{TomlEntry.Cut(path[^1])}] is given twice.");
            }

            Fill(table, section.Items);
        }

        return root;
    }

    private DocumentSyntax Parse(string text)
    {
        try
        {
            // A table finds its own repeated keys, in any case.
            var document = SyntaxParser.Parse(text, Options, file, validate: false);
            return document.HasErrors ? throw Refusal(document.Diagnostics, text.Split('\n')) : document;
        }
        catch (TomlException)
        {
            // Every other mistake is a diagnostic, which has a line.
            throw LastSoundLine(text).Error($"brackets are left open, or nested over {Options.MaxDepth} deep.");
        }
    }

    private Place LastSoundLine(string text)
    {
        var (parser, line) = (TomlParser.Create(text, Options), 1);
        try
        {
            while (parser.MoveNext())
            {
                line = Math.Max(line, parser.Current.Line);
            }
        }
        catch (TomlException mistake)
        {
            line = mistake.Line ?? line;
        }

        return new(file, line);
    }

    private InputException Refusal(DiagnosticsBag mistakes, string[] lines)
    {
        var first = mistakes.MinBy(mistake => mistake.Span.Start.Line)!;
        var cause = first.Message.Length > 160 ? $"{first.Message[..160]}.." : first.Message.TrimEnd('.');
        var (line, cure) = TomlSlips.Find(lines, first.Span.Start.Line) ?? (first.Span.Start.Line, cause);
        return new Place(file, line + 1).Error($"this is not valid TOML: {cure}.");
    }

    private Place At(SourceSpan span) => new(file, span.Start.Line + 1);

    private TomlTable Fill(TomlTable table, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (var pair in pairs)
        {
            var (place, path) = (At(pair.Key!.Span), PathOf(pair.Key));
            Reach(table, path[..^1], place).Add(EntryOf(path[^1], place, pair.Value));
        }

        return table;
    }

    private static TomlTable Reach(TomlTable table, string[] path, Place place) => path.Aggregate(table, (outer, key) =>
        outer[key]?.Value as TomlTable ?? (TomlTable)outer.Add(new(key, place, new TomlTable())).Value!);

    private static string[] PathOf(KeySyntax key) =>
    [
        .. key.DotKeys.Select(item => item.Key).Prepend(key.Key)
            .Select(part => (part is BareKeySyntax bare ? bare.Key?.Text : (part as StringValueSyntax)?.Value) ?? ""),
    ];

    private TomlEntry EntryOf(string key, Place place, ValueSyntax? value) => new(key, place, value switch
    {
        StringValueSyntax text => text.Value,
        IntegerValueSyntax number => number.Value,
        FloatValueSyntax number => number.Value,
        BooleanValueSyntax flag => flag.Value,
        ArraySyntax list => list.Items.Select(item => EntryOf(key, At(item.Value!.Span), item.Value)).ToArray(),
        InlineTableSyntax table => Fill(new TomlTable(), table.Items.Select(item => item.KeyValue!)),
        _ => null,
    });
}
