using System.CommandLine;
using CoSim.Core;

namespace CoSim.Cli;

internal static class ShimCommand
{
    public static Command Create()
    {
        var part = new Argument<string>("PART")
        {
            Description = "A name from `cosim parts`.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var source = new PartSource();
        const string Help = "Prints the Verilog module of a part.\nExample: cosim shim km428c258";
        var command = new Command("shim", Help) { part, source.Server };
        command.SetAction(parsed =>
            Console.Write(VerilogModule.Of(Part.Find(source.Parts(parsed), parsed.GetValue(part) ?? ""))));
        return command;
    }
}
