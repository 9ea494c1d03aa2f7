using System.CommandLine;
using CoSim.Cli;
using CoSim.Core;
using CoSim.Files;

ChildSignal.Restore();
Terminal.KeepMode();

// In `cosim run`, what follows "--" belongs to the simulation, so the parser never sees it.
var split = args is ["run", ..] && Array.IndexOf(args, "--") is >= 0 and var index ? index : args.Length;
var root = new RootCommand("Checks an RTL controller against timing-accurate chip models.")
{
    NewCommand.Create(),
    RunCommand.Create(plusArgs: [.. args.Skip(split + 1)]),
    CheckCommand.Create(),
    ServeCommand.Create(),
    ConfigCommand.Create(),
    PartsCommand.Create(),
    ShimCommand.Create(),
    ReportCommand.Create(),
    StatusCommand.Create(),
    DoctorCommand.Create(),
};
FullHelp.AddTo(root);

var words = args[..split];
var parsed = root.Parse(words, new() { ResponseFileTokenReplacer = null });
var reports = new NamedReports(
    Usage.AsksForHelp(parsed, words) ? ""
    : parsed.CommandResult.Command is RootCommand ? null
    : parsed.CommandResult.Command.Name,
    args);
try
{
    reports.Clear();
    Usage.Check(parsed, words);
    return parsed.Invoke(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
}
catch (OperationCanceledException)
{
    reports.Abandon();
    return (int)ExitStatus.Interrupted;
}
catch (Exception mistake) when (mistake is InputException || FileFailure.Is(mistake))
{
    Console.Error.WriteLine(LogLines.Message(mistake.Message));
    reports.Abandon();
    return (int)ExitStatus.Error;
}

/// <summary>ASP.NET's source generator would make it public.</summary>
internal static partial class Program;
