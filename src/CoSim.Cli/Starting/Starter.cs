using System.Text.RegularExpressions;
using CoSim.Core;

namespace CoSim.Cli;

/// <summary>The text of a first bench for a part, and of its Makefile.</summary>
internal static class Starter
{
    public static string BenchFile(bool isVhdl) => isVhdl ? "tb.vhd" : "tb.v";

    public static string Bench(Part part, bool isVhdl) => (isVhdl ? part.FirstVhdlBench : part.FirstBench)?.Invoke(part)
        ?? throw new InputException(isVhdl
            ? $"new: the {part.Name} comes with no first bench in VHDL. Its Part can set FirstVhdlBench."
            : $"new: the {part.Name} comes with no first bench. Its Part can set FirstBench.");

    /// <summary>
    /// The Makefile's text. If <c>cosim</c> is not on the PATH, it has this command's full path, so that it works as
    /// written.
    /// </summary>
    public static string Makefile(IEnumerable<string> partFlags, bool isVhdl)
    {
        var own = Environment.ProcessPath ?? "";
        var command = Tool.Search("cosim") is null && Path.GetFileName(own) == "cosim" && CanBeNamed(own) ? own : "cosim";
        return Template(
            isVhdl ? "vhdl.mk" : "bench.mk",
            ("PARTS", string.Concat(partFlags.Select(flag => $" {Word(flag)}"))), ("COSIM", Word(command)));
    }

    private static bool CanBeNamed(string path) => !path.Any(letter => char.IsControl(letter) || letter == '\\');

    private static string Word(string text) => CanBeNamed(text)
        ? ShellWord.Quote(text).Replace("$", "$$").Replace("#", @"\#")
        : throw new InputException($"new: a Makefile cannot name '{text}', which has a backslash or a control character.");

    private static string Template(string name, params (string Name, string Value)[] blanks)
    {
        using var reader = new StreamReader(typeof(Starter).Assembly.GetManifestResourceStream(name)!);
        var values = blanks.ToDictionary(blank => $"@{blank.Name}@", blank => blank.Value);
        return Regex.Replace(reader.ReadToEnd(), "@[A-Z]+@", blank => values[blank.Value]);
    }
}
