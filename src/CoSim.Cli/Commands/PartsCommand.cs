using System.CommandLine;
using CoSim.Core;
using CoSim.Devices;

namespace CoSim.Cli;

internal static class PartsCommand
{
    public static Command Create()
    {
        var part = new Argument<string?>("PART") { Description = "The part to describe.", Arity = ArgumentArity.ZeroOrOne };
        const string Help = "Lists the parts, or one part's pins, options, rules and limits.\n"
            + "Example: cosim parts km428c258";
        var command = new Command("parts", Help) { part };
        command.SetAction(parsed => Console.Write(parsed.GetValue(part) is { } name
            ? PartSheet.Describe(Part.Find(Catalog.Parts, name))
            : PartSheet.List(Catalog.Parts)));
        return command;
    }
}
