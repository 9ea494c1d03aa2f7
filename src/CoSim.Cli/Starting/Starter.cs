using CoSim.Core;

namespace CoSim.Cli;

/// <summary>The text of a first bench for a part, and of its Makefile.</summary>
internal static class Starter
{
    public const string BenchFile = "tb.v";

    public static string Bench(Part part)
    {
        var (template, ownPins) = part.Name switch
        {
            "km428c258" => ("video_ram.v", ".wel_n(we_n), .weu_n(we_n)"),
            "hm538123" => ("video_ram.v", ".we_n(we_n), .qsf()"),
            "ks7308" => ("line_memory.v", ""),
            _ => throw new InputException($"there is no first bench for the {part.Name}."),
        };
        var slowest = part.Grades.DefaultIfEmpty().Last();
        return Template(template, ("PART", part.Name), ("GRADE", $"{slowest}"), ("PINS", ownPins));
    }

    /// <summary>It names this very command if the PATH has none, so that it works as written.</summary>
    public static string Makefile()
    {
        var own = Environment.ProcessPath ?? "";
        var canBeNamed = Path.GetFileName(own) == "cosim" && !own.Any(letter => char.IsControl(letter) || letter == '\\');
        var command = Tool.Search("cosim") is null && canBeNamed ? ShellWord.Quote(own) : "cosim";
        return Template("bench.mk", ("COSIM", command.Replace("$", "$$").Replace("#", @"\#")));
    }

    private static string Template(string name, params (string Name, string Value)[] blanks)
    {
        using var reader = new StreamReader(typeof(Starter).Assembly.GetManifestResourceStream(name)!);
        return blanks.Aggregate(reader.ReadToEnd(), (text, blank) => text.Replace($"@{blank.Name}@", blank.Value));
    }
}
