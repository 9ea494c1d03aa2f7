using System.CommandLine;
using CoSim.Core;

namespace CoSim.Cli;

internal static class PartsCommand
{
    public static Command Create()
    {
        var part = new Argument<string?>("PART") { Description = "The part to describe.", Arity = ArgumentArity.ZeroOrOne };
        const string Help = "Lists the parts, or one part's pins, options, rules and limits.\n"
            + "Example: cosim parts km428c258";
        var source = new PartSource();
        var command = new Command("parts", Help) { part, source.Server };
        command.SetAction(parsed => Console.Write(parsed.GetValue(part) is { } name
            ? PartSheet.Describe(Part.Find(source.Parts(parsed), name))
            : PartSheet.List(source.Parts(parsed))));
        return command;
    }
}
