using System.Runtime.CompilerServices;
using CoSim.Core;
using CoSim.Devices;
using CoSim.Files;
using CoSim.Protocol;

namespace CoSim.Bridge;

/// <summary>
/// The life of one simulation in a simulator's process: modules are added, it starts, runs, ends and is closed. Once
/// it is over, for whatever reason, it ignores the simulator until it is closed.
/// </summary>
internal sealed class Simulation(bool hasStrengths, Func<string, string?> variables, Printer print)
{
    private readonly List<PartModule> modules = [];
    private readonly Reporter reporter = new(print);
    private int[] chipOfModule = [];
    private MarkerPlayer[] markers = [];
    private ISession? session;
    private Board? board;
    private IReadOnlyList<DeviceReport>? devices;
    private ExitStatus status;
    private Time endTime;
    private bool mustStop;

    public bool IsOver { get; private set; }

    /// <summary>Null until it has started.</summary>
    public ISession? Session => session;

    public IReadOnlyList<DeviceReport> Devices => devices ?? reporter.FindingsSoFar();

    /// <summary>Null until it is closed.</summary>
    public RunReport? Report { get; private set; }

    /// <summary>Returns the number by which later calls name this module.</summary>
    public int Add(PartModule module)
    {
        modules.Add(module);
        return modules.Count - 1;
    }

    public void Start()
    {
        var report = variables(ReportFile.Variable) is { Length: > 0 } path ? new ReportFile(path) : null;
        report?.Clear();
        reporter.File = report;
        var link = ServerLink.From(variables);
        modules.ForEach(module => module.CheckVersion());

        // Simulators elaborate in different orders. Sorting gives the same report in each.
        int[] moduleOfChip =
            [.. Enumerable.Range(0, modules.Count).OrderBy(module => modules[module].Instance.Name, StringComparer.Ordinal)];
        chipOfModule = new int[modules.Count];
        foreach (var (chip, module) in moduleOfChip.Index())
        {
            chipOfModule[module] = chip;
        }

        var overrides = variables(SessionRequest.OverridesVariable) ?? "";
        var instances = moduleOfChip.Select(module => modules[module].Instance);
        var request = new SessionRequest([.. instances], overrides, hasStrengths);
        reporter.Chips = [.. instances.Select(one => new InstanceInfo(one.Name, one.Part, one.Grade, [], 0, 0, false))];
        session = link is null
            ? new Session(Catalog.Parts, request, Found, reporter.Logged)
            : new RemoteSession(link, Catalog.Parts, request, Found, reporter.Logged, reporter.Error);
        reporter.Chips = session.Instances;
        foreach (var (chip, module) in moduleOfChip.Index())
        {
            modules[module].CheckPins(session.Instances[chip]);
        }

        markers = [.. modules.Select(_ => new MarkerPlayer())];
        board = new(session, hasStrengths);
    }

    /// <summary>See <see cref="Board.Sample"/>.</summary>
    public Time Sample(int module, Time now, in Pins nets) => BoardAt(now)?.Sample(chipOfModule[module], nets) ?? Time.Zero;

    /// <summary>See <see cref="Board.Wake"/>.</summary>
    public Time Wake(int module, Time now, ref Outputs outputs) =>
        BoardAt(now)?.Wake(chipOfModule[module], ref outputs) ?? Time.Zero;

    /// <summary>See <see cref="MarkerPlayer.Play"/>. A chip with markers is woken after each timestep.</summary>
    public bool PlayMarkers(int module, Time now, ref MarkerSignals signals) =>
        board is not null && markers[module].Play(session!, chipOfModule[module], now, out signals);

    public Word RunTask(int module, Time now, BackdoorTask task, Word address, Word data)
    {
        if (BoardAt(now) is not { } live)
        {
            // A final block can still ask for the count.
            return task == BackdoorTask.ViolationCount && devices is not null
                ? Backdoor.Count(devices[chipOfModule[module]].Violations)
                : default;
        }

        var result = Backdoor.Run(session!, chipOfModule[module], live.BackdoorTime(), task, address, data);
        StopIfDue();
        return result;
    }

    /// <summary>A bad file throws an <see cref="InputException"/>, and leaves the simulation fit to go on.</summary>
    public void RunFileTask(int module, Time now, BackdoorTask task, string path)
    {
        if (BoardAt(now) is { } live)
        {
            Backdoor.Run(session!, chipOfModule[module], live.BackdoorTime(), task, path);
            StopIfDue();
        }
    }

    /// <summary>See <see cref="Board.Settle"/>.</summary>
    public void Settle()
    {
        if (!IsOver)
        {
            board!.Settle();
            StopIfDue();
        }
    }

    public void End(Time now, bool interrupted)
    {
        if (!IsOver)
        {
            status = interrupted ? ExitStatus.Interrupted : status;
            Conclude(board!.Finish(now));
        }
    }

    /// <summary>Ends the simulation for a reason that is no fault of the design.</summary>
    public void Fail(Exception cause)
    {
        (IsOver, status) = (true, ExitStatus.Error);
        endTime = Time.Max(endTime, board?.SessionTime ?? Time.Zero);
        reporter.Error(cause is InputException or ServerLostException
            ? cause.Message
            : $"internal error at {endTime}: {cause.GetType().Name}: {cause.Message}");
    }

    /// <summary>Writes the report, and gives the status that the process should exit with.</summary>
    public ExitStatus Close(bool benchFailed)
    {
        var roundTrips = session?.RoundTrips ?? 0;
        session?.Dispose();
        if (status == ExitStatus.Clean && (benchFailed || devices?.Any(device => device.Violations > 0) == true))
        {
            status = ExitStatus.Failed;
            if (devices is [_, ..] && devices.All(device => device.Findings.Count == 0))
            {
                reporter.AdviseOnFailedBench();
            }
        }

        var result = status switch
        {
            ExitStatus.Clean => RunResult.Pass,
            ExitStatus.Failed => RunResult.Fail,
            _ => RunResult.Incomplete,
        };
        reporter.Write(Report = new(result, endTime, roundTrips, Devices));
        return status;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Board? BoardAt(Time now)
    {
        if (!IsOver)
        {
            board!.MoveTo(now);
            StopIfDue();
        }

        return IsOver ? null : board;
    }

    private void Found(int chip, Finding finding)
    {
        reporter.Found(chip, finding);
        mustStop |= !finding.IsWarning && reporter.Chips[chip].StopsOnViolation;
    }

    private void StopIfDue()
    {
        if (mustStop)
        {
            Conclude(board!.SessionTime);
        }
    }

    private void Conclude(Time time)
    {
        (IsOver, endTime) = (true, time);
        devices = session!.End(time);
        reporter.Summarise(devices);
    }
}
