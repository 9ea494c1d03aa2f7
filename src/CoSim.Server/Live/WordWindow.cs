using CoSim.Core;
using CoSim.Files;

namespace CoSim.Server.Live;

/// <summary>A copy of the words around one address, and its table in hexadecimal.</summary>
internal sealed class WordWindow
{
    private const int Rows = 8, Columns = 16;

    private readonly Dictionary<(int Row, int Column), Word?> words = [];
    private readonly (int Row, int Column) picked;
    private readonly int width;

    public WordWindow(IInspectableMemory memory, InstanceInfo chip, Time now, int address)
    {
        var grid = new PictureGrid(chip);
        (picked, width) = (int.DivRem(Math.Clamp(address, 0, chip.Words - 1), grid.Columns), chip.WordWidth);
        foreach (var row in Enumerable.Range(picked.Row / Rows * Rows, Rows))
        {
            foreach (var column in Enumerable.Range(picked.Column / Columns * Columns, Columns))
            {
                if (column < grid.Columns && (row * grid.Columns) + column is var at && at < chip.Words)
                {
                    words[(row, column)] = memory.Inspect(now, at);
                }
            }
        }
    }

    public void Write(Markup page)
    {
        var rows = words.GroupBy(word => word.Key.Row).ToList();
        page.Line($"""<div class="scroll" tabindex="0"><table class="words"><tr><th>Row</th>""");
        foreach (var ((_, column), _) in rows[0])
        {
            page.Line($"""<th scope="col">{Hex(column)}</th>""");
        }

        foreach (var row in rows)
        {
            page.Line($"""</tr><tr><th scope="row">{Hex(row.Key)}</th>""");
            foreach (var (place, word) in row)
            {
                var kind = word is null ? "blank" : word.Value.IsKnown ? "known" : "unknown";
                page.Line($"""<td class="{kind}{(place == picked ? " picked" : "")}">{Digits(word)}</td>""");
            }
        }

        page.Line($"</tr></table></div>");
    }

    private static string Hex(int number) => $"{number:X3}";

    private string Digits(Word? stored) => string.Concat(Enumerable.Range(0, (width + 3) / 4).Reverse().Select(digit =>
        stored is not { } word ? '-'
        : (word.Unknown >> (4 * digit) & 0xF) != 0 ? 'x'
        : "0123456789ABCDEF"[(int)(word.Value >> (4 * digit) & 0xF)]));
}
