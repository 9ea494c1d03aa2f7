using System.CommandLine;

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
        var cpp = new Option<bool>("--cpp") { Description = "Prints its class for a C++ harness instead." };
        var command = new ExplainedCommand(
            "shim",
            "Prints the Verilog module of a part.",
            "cosim shim km428c258")
        {
            part, OwnParts.Files, OwnParts.Plugins, source.Server, cpp,
        };
        command.Variables = [.. Variable.ForOwnParts, .. Variable.ForALink];
        command.SetAction(parsed =>
        {
            var found = source.Find(parsed, parsed.GetValue(part) ?? "");
            Console.Write(parsed.GetValue(cpp) ? CppClass.Of(found) : OwnParts.Module(found));
        });
        return command;
    }
}
