using CoSim.Core;

namespace CoSim.Cli;

/// <summary>The text of a first bench for a part, and of its Makefile.</summary>
internal static class Starter
{
    public const string BenchFile = "tb.v";

    public static string Bench(Part part) => part.FirstBench?.Invoke(part)
        ?? throw new InputException($"new: the {part.Name} comes with no first bench. Its Part can set FirstBench.");

    /// <summary>It names this very command if the PATH has none, so that it works as written.</summary>
    public static string Makefile(IEnumerable<string> partFiles)
    {
        var own = Environment.ProcessPath ?? "";
        var canBeNamed = Path.GetFileName(own) == "cosim" && !own.Any(letter => char.IsControl(letter) || letter == '\\');
        var command = Tool.Search("cosim") is null && canBeNamed ? ShellWord.Quote(own) : "cosim";
        var parts = string.Concat(partFiles.Select(file => $" --parts {file}"));
        return Template("bench.mk", ("PARTS", parts), ("COSIM", command.Replace("$", "$$").Replace("#", @"\#")));
    }

    private static string Template(string name, params (string Name, string Value)[] blanks)
    {
        using var reader = new StreamReader(typeof(Starter).Assembly.GetManifestResourceStream(name)!);
        return blanks.Aggregate(reader.ReadToEnd(), (text, blank) => text.Replace($"@{blank.Name}@", blank.Value));
    }
}
