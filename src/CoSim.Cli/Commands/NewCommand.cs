using System.CommandLine;
using CoSim.Core;
using CoSim.Devices;
using CoSim.Files;

namespace CoSim.Cli;

internal static class NewCommand
{
    private const string Makefile = "Makefile";

    /// <summary>Make would read either of the last two in place of the new Makefile.</summary>
    private static readonly string[] Obstacles = [Makefile, "makefile", "GNUmakefile"];

    private static readonly Argument<string?> PartName =
        new("PART") { Description = "A name from `cosim parts`.", Arity = ArgumentArity.ZeroOrOne };

    private static readonly Argument<string?> Folder = new("DIR")
    {
        Description = "The folder, which is made if need be. The default is the current one.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private static readonly Option<bool> Vhdl = new("--vhdl") { Description = "Write the bench in VHDL, for GHDL." };

    public static Command Create()
    {
        var command = new ExplainedCommand(
            "new", "Writes a working bench and a Makefile for a part. It replaces no file.",
            "cosim new km428c258 bench && make -C bench")
        {
            PartName, Folder, Vhdl, OwnParts.Files, OwnParts.Plugins,
        };
        command.Variables = Variable.ForOwnParts;
        command.SetAction(parsed => Write(
            FindPart(parsed.GetValue(PartName), OwnParts.Read(parsed)),
            UserPath.Followed(parsed.GetValue(Folder) ?? "."),
            parsed.GetValue(Vhdl)));
        return command;
    }

    private static Part FindPart(string? name, IReadOnlyList<Part> own) =>
        Catalog.Search(name, own)
        ?? throw new InputException(
            $"new: {(name is null ? "no part was given" : $"unknown part '{name}'")}. {OwnParts.Choices(own)}");

    private static void Write(Part part, string folder, bool isVhdl)
    {
        if (folder.Length == 0)
        {
            throw new InputException("new: the folder's name is empty. Leave it out to use the current folder.");
        }

        // The folder gets the part's files too, so that it works wherever it is moved.
        PartText[] needed = [.. part.Files.Select(file => file with { Name = $"{new PartFile(file).Name}.toml" })];
        PartText[] copies = [.. needed.Where(file => !Holds(Path.Combine(folder, file.Name), file.Text))];
        var obstacles = Obstacles.Prepend(Starter.BenchFile(isVhdl)).Concat(copies.Select(file => file.Name));
        if (obstacles.Select(name => Path.Combine(folder, name)).FirstOrDefault(Path.Exists) is { } taken)
        {
            throw new InputException($"new: '{taken}' exists already, so nothing was written. Name another folder.");
        }

        // A plugin stays where its project builds it.
        string[] flags = part.Plugin is { } plugin
            ? [OwnParts.Plugins.Name, plugin]
            : [.. needed.SelectMany(file => new[] { OwnParts.Files.Name, file.Name })];
        (string Name, string Text)[] files =
        [
            .. copies.Select(file => (file.Name, file.Text)),
            (Starter.BenchFile(isVhdl), Starter.Bench(part, isVhdl)),
            (Makefile, Starter.Makefile(flags, isVhdl)),
        ];
        NewFiles.Write(folder, files);
        var written = string.Join(", ", files[..^1].Select(file => file.Name));
        var make = folder == "." ? "make" : $"make -C {ShellWord.Quote(folder)}";
        Console.WriteLine(LogLines.OneLine($"Wrote {written} and {Makefile}. Run the bench with: {make}"));
    }

    private static bool Holds(string path, string text) =>
        RegularFile.IsAt(path) && PartTextFile.Read(path).Text == text;
}
