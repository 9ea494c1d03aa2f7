using System.CommandLine;
using CoSim.Core;

namespace CoSim.Cli;

internal static class ConfigCommand
{
    public static Command Create()
    {
        var tools = new Dictionary<Option<bool>, Func<Installation, IReadOnlyList<string>>>
        {
            [new("--iverilog") { Description = "Arguments for iverilog." }] = cosim => cosim.IverilogArguments,
            [new("--vvp") { Description = "Arguments for vvp." }] = cosim => cosim.VvpArguments,
            [new("--verilator") { Description = "Arguments for verilator --binary." }] = cosim => cosim.VerilatorArguments,
            [new("--cflags") { Description = "Compiler flags for a C or C++ harness." }] = cosim => cosim.CompilerArguments,
            [new("--libs") { Description = "Linker flags for a C or C++ harness." }] = cosim => cosim.LinkerArguments,
        };
        var command = new ExplainedCommand(
            "config",
            "Prints the arguments that add CoSim to your own command line or Makefile.",
            "iverilog -g2012 -o sim $(cosim config --iverilog) tb.v && vvp $(cosim config --vvp) sim");
        foreach (var tool in tools.Keys)
        {
            command.Add(tool);
        }

        command.SetAction(parsed =>
        {
            if (tools.Keys.Where(parsed.GetValue).ToList() is not [var tool])
            {
                var flags = string.Join(", ", tools.Keys.Select(one => one.Name));
                throw new InputException($"config: give exactly one of {flags}.");
            }

            var cosim = Installation.Find();
            Console.WriteLine(Installation.IsPlain(cosim.Root)
                ? string.Join(' ', tools[tool](cosim))
                : throw new InputException(
                    $"CoSim's path '{cosim.Root}' holds spaces or other characters that a shell or Make would split. "
                    + "Move CoSim to a plain path, or use `cosim run`, which works from anywhere."));
        });
        return command;
    }
}
