using System.CommandLine;
using CoSim.Core;
using CoSim.Devices;

namespace CoSim.Cli;

internal static class PartsCommand
{
    public static Command Create()
    {
        var part = new Argument<string?>("PART") { Description = "The part to describe.", Arity = ArgumentArity.ZeroOrOne };
        var command = new Command("parts", "Lists the parts, or one part's pins, options, rules and limits.\nExample: cosim parts km428c258") { part };
        command.SetAction(parsed => Console.Write(
            parsed.GetValue(part) is { } name ? PartSheet.Describe(Part.Find(Catalog.Parts, name)) : PartSheet.List(Catalog.Parts)));
        return command;
    }
}
