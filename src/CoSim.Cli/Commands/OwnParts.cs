using System.CommandLine;
using CoSim.Core;
using CoSim.Devices;
using CoSim.Files;

namespace CoSim.Cli;

/// <summary>The parts that the user adds to a command.</summary>
internal static class OwnParts
{
    public static Option<string[]> Files { get; } = new("--parts")
    {
        HelpName = "FILE",
        Description = "A TOML file with a part of your own. Can be repeated.",
        Arity = ArgumentArity.OneOrMore,
    };

    /// <summary>For a command that needs no part, so that a script can give every command the same flags.</summary>
    public static Option<string[]> Unneeded { get; } = new(Files.Name) { Arity = Files.Arity, Hidden = true };

    public static string[] Paths(ParseResult parsed) =>
        [.. PartTextFile.Named(Environment.GetEnvironmentVariable).Union(parsed.GetValue(Files) ?? [])];

    public static Part[] Read(ParseResult parsed) => UserParts.Read(Paths(parsed).Select(PartTextFile.Read));

    /// <summary>Their files, as the variable. A pipe, or a path with a colon, is replaced by a copy.</summary>
    public static string ForASimulator(IEnumerable<Part> parts) => string.Join(
        PartTextFile.Separator,
        from file in parts.SelectMany(part => part.Files.Take(1))
        select file.Name.Contains(PartTextFile.Separator) || SpecialFile.IsAt(file.Name)
            ? BuildCache.Open().Keep("part.toml", file.Text)
            : file.Name);
}
