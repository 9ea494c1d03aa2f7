using System.CommandLine;
using CoSim.Core;
using CoSim.Files;
using CoSim.Protocol;

namespace CoSim.Cli;

internal static class DoctorCommand
{
    private static readonly Option<string> Server = new("--server")
    {
        HelpName = "ADDR",
        Description = $"Check this server. The default is {ServerLink.ServerVariable}, or else none.",
    };

    public static Command Create()
    {
        var command = new ExplainedCommand(
            "doctor", "Checks the simulators, the compiler and a server, and says how to fix what is missing.",
            "cosim doctor --server localhost:50051")
        {
            Server, OwnParts.Files, OwnParts.Plugins,
        };
        command.Variables = [.. Variable.ForOwnParts, .. Variable.ForAServer];
        command.Statuses = "0 if every check passed, 1 if one failed";
        command.SetAction(parsed => (int)Run(parsed));
        return command;
    }

    private static ExitStatus Run(ParseResult parsed)
    {
        var flagged = parsed.GetValue(Server) is { } address ? ServerLink.To(address, Server.Name) : null;
        using var processes = new ChildProcesses();
        using var examination = new Examination(processes);
        var product = Check("CoSim", Examination.Product);
        if (OwnParts.AreNamed(parsed))
        {
            product &= Check("Parts", () => $"read {string.Join(", ", OwnParts.Read(parsed).Select(part => part.Name))}.");
        }

        var icarus = Check("Icarus", examination.Icarus);
        var verilator = Check("Verilator", examination.Verilator)
            & Check("Compiler", examination.Compiler) & Check("Make", examination.Make);

        // Only VHDL needs GHDL, so a machine without it still passes.
        var hasGhdl = Tool.Search("ghdl") is not null;
        var ghdl = Check("GHDL", hasGhdl ? examination.Ghdl : () => "not installed. For VHDL: apt-get install ghdl-mcode");
        var server = Check("Server", () => (flagged ?? ServerLink.From(Environment.GetEnvironmentVariable)) is { } link
            ? Examination.Server(link)
            : "none is named, so the models run in the simulator's process.");
        processes.Interrupt.ThrowIfCancellationRequested();

        var vhdl = hasGhdl && ghdl ? " VHDL benches can run in GHDL." : "";
        Console.WriteLine((product && server, icarus, verilator) switch
        {
            (true, true, true) => $"\nBenches can run in Icarus and Verilator.{vhdl}",
            (true, true, false) => $"\nBenches can run in Icarus, but not yet in Verilator.{vhdl}",
            (true, false, true) => $"\nBenches can run with --sim verilator, but not yet in Icarus.{vhdl}",
            (true, false, false) when hasGhdl && ghdl => "\nOnly VHDL benches can run yet.",
            _ => "\nNo bench can run yet.",
        });
        return product && icarus && verilator && ghdl && server ? ExitStatus.Clean : ExitStatus.Failed;
    }

    private static bool Check(string name, Func<string> check)
    {
        void Print(bool isGood, string text) => Console.WriteLine(
            $"{Terminal.Paint(isGood ? "ok    " : "FAILED", isGood)}  {name,-9}  {LogLines.OneLine(text)}");

        try
        {
            Print(isGood: true, check());
            return true;
        }
        catch (Exception fault) when (fault is InputException || FileFailure.Is(fault))
        {
            Print(isGood: false, fault.Message);
            return false;
        }
    }
}
