using System.CommandLine;
using CoSim.Core;
using CoSim.Devices;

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
        var command = new Command("shim", "Prints the Verilog module of a part.\nExample: cosim shim km428c258") { part };
        command.SetAction(parsed => Console.Write(VerilogModule.Of(Part.Find(Catalog.Parts, parsed.GetValue(part) ?? ""))));
        return command;
    }
}
