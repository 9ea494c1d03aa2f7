using System.CommandLine;
using CoSim.Core;
using CoSim.Devices;

namespace CoSim.Cli;

internal static class PartsCommand
{
    public static Command Create()
    {
        var part = new Argument<string?>("PART") { Description = "The part to describe.", Arity = ArgumentArity.ZeroOrOne };
        var source = new PartSource();
        var toml = new Option<bool>("--toml") { Description = "Prints the part's file instead, to start your own from." };
        var command = new ExplainedCommand(
            "parts",
            "Lists the parts, or one part's pins, options, rules and limits.",
            "cosim parts km428c258")
        {
            part, OwnParts.Files, OwnParts.Plugins, source.Server, toml,
        };
        command.Variables = [.. Variable.ForOwnParts, .. Variable.ForALink];
        command.SetAction(parsed => Console.Write((parsed.GetValue(part), parsed.GetValue(toml)) switch
        {
            (null, false) => PartSheet.List(source.Parts(parsed)),
            ({ } name, false) => PartSheet.Describe(source.Find(parsed, name)),
            (var name, true) => parsed.GetValue(source.Server) is null
                ? FileOf(name?.ToLowerInvariant(), OwnParts.Read(parsed))
                : throw new InputException("parts: a server does not give out its part files. Leave out --server."),
        }));
        return command;
    }

    private static string FileOf(string? name, IReadOnlyList<Part> own)
    {
        var valid = Catalog.FileNames.Except(own.Select(part => part.Name))
            .Concat(own.Where(part => part.Files.Count > 0).Select(part => part.Name)).ToList();
        return name is not null && valid.Contains(name)
            ? (Part.Search(own, name)?.Files[0] ?? Catalog.Text(name)).Text
            : throw new InputException(
                $"parts: {(name is null ? "--toml needs a part" : $"there is no part file for '{name}'")}. "
                + $"Valid parts: {string.Join(", ", valid)}.");
    }
}
