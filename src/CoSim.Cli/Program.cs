using System.CommandLine;
using CoSim.Cli;
using CoSim.Core;
using CoSim.Files;

Terminal.KeepMode();

// What follows "--" belongs to the simulation, so the parser never sees it.
var split = Array.IndexOf(args, "--") is >= 0 and var index ? index : args.Length;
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

var parsed = root.Parse(args[..split], new() { ResponseFileTokenReplacer = null });
var wantsHelp = parsed.Action is { ClearsParseErrors: true };
var reports = new NamedReports(wantsHelp ? "" : parsed.CommandResult.Command.Name, args[..split]);
try
{
    reports.Clear();
    Usage.Check(parsed);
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
