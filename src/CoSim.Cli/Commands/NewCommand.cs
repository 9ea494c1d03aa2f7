using System.CommandLine;
using CoSim.Core;
using CoSim.Devices;
using CoSim.Files;

namespace CoSim.Cli;

internal static class NewCommand
{
    private const string Makefile = "Makefile";

    /// <summary>Make would read either of the last two in place of the new Makefile.</summary>
    private static readonly string[] Obstacles = [Starter.BenchFile, Makefile, "makefile", "GNUmakefile"];

    private static readonly Argument<string?> PartName =
        new("PART") { Description = "A name from `cosim parts`.", Arity = ArgumentArity.ZeroOrOne };

    private static readonly Argument<string?> Folder = new("DIR")
    {
        Description = "The folder, which is made if need be. The default is the current one.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public static Command Create()
    {
        var command = new ExplainedCommand(
            "new", "Writes a working bench and a Makefile for a part. It replaces no file.",
            "cosim new km428c258 bench && make -C bench")
        {
            PartName, Folder,
        };
        command.SetAction(parsed => Write(FindPart(parsed.GetValue(PartName)), parsed.GetValue(Folder) ?? "."));
        return command;
    }

    private static Part FindPart(string? name) =>
        Part.Search(Catalog.Parts, name)
        ?? throw new InputException(
            $"new: {(name is null ? "no part was given" : $"unknown part '{name}'")}. "
            + $"Valid parts: {string.Join(", ", Catalog.Parts.Select(part => part.Name))}.");

    private static void Write(Part part, string folder)
    {
        if (folder.Length == 0)
        {
            throw new InputException("new: the folder's name is empty. Leave it out to use the current folder.");
        }

        if (Obstacles.Select(name => Path.Combine(folder, name)).FirstOrDefault(Path.Exists) is { } taken)
        {
            throw new InputException($"new: '{taken}' exists already, so nothing was written. Name another folder.");
        }

        NewFiles.Write(folder, [(Starter.BenchFile, Starter.Bench(part)), (Makefile, Starter.Makefile())]);
        var make = folder == "." ? "make" : $"make -C {ShellWord.Quote(folder)}";
        Console.WriteLine(LogLines.OneLine($"Wrote {Starter.BenchFile} and {Makefile}. Run the bench with: {make}"));
    }
}
