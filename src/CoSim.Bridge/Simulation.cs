using System.Runtime.CompilerServices;
using CoSim.Core;
using CoSim.Devices;
using CoSim.Files;
using CoSim.Protocol;

namespace CoSim.Bridge;

/// <summary>Prints a line through the simulator, so that it stays in order with the bench's own output.</summary>
internal delegate void Printer(string line, bool isError);

/// <summary>
/// The life of one simulation in a simulator's process: modules are added, it starts, runs, ends and is closed. Once
/// it is over, for whatever reason, it ignores the simulator until it is closed.
/// </summary>
internal sealed class Simulation(bool hasStrengths, Func<string, string?> variables, Printer print)
{
    private const string LateTask =
        "a peek or dump came after the chip's own final block. Call it before $finish, or use `cosim run`.";

    private readonly List<PartModule> modules = [];
    private int[] chipOfModule = [];
    private MarkerPlayer[] markers = [];
    private ISession? session;
    private RemoteSession? remote;
    private Board? board;
    private ProcessReport? file;
    private SampleQueue queue = new(0);
    private bool hasEnded;

    /// <summary>When the simulator ended it, until a late call has been refused. Otherwise never.</summary>
    private Time endedAt = Time.Never;

    public RunVerdict Verdict { get; } = new(line => print(line, isError: false));

    public bool IsOver { get; private set; }

    /// <summary>Null until it has started.</summary>
    public ISession? Session => session;

    /// <summary>
    /// The queue of samples, which exists once the simulation has started or failed to. Every later call first takes the
    /// samples that are in it.
    /// </summary>
    public SampleQueue Queue => queue;

    /// <summary>Null until it is closed.</summary>
    public RunReport? Report { get; private set; }

    /// <summary>Returns the number by which later calls name this module.</summary>
    public int Add(PartModule module)
    {
        modules.Add(module);
        return modules.Count - 1;
    }

    /// <summary>The number of a VHDL instance, whose name can also be given as its <c>'path_name</c>.</summary>
    public int Find(string name)
    {
        var dotted = name.Trim(':').Replace(':', '.');
        var module = modules.FindIndex(one => one.Instance.Name.Equals(dotted, StringComparison.OrdinalIgnoreCase));
        return module >= 0 || IsOver ? module : throw new InputException(
            $"a task names the instance '{name}', which is no chip. The design has "
            + $"{string.Join(", ", modules.Take(16).Select(one => one.Instance.Name).DefaultIfEmpty("none"))}.");
    }

    public void Start()
    {
        queue = new(modules.Count);
        Verdict.Origin = SimulatorProcess.Origin;
        Array.ForEach(SimulatorProcess.Omissions, Verdict.SimulatorError);
        file = ProcessReport.Join(variables);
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
        Verdict.IsStrict = SimulatorProcess.IsStrict || request.IsStrictWithNoChip;
        Verdict.WaivesSimulatorErrors = request.Waives(CommonOptions.SimulatorError);
        Verdict.WaivesImageWarnings = chip => request.Waives(CommonOptions.BinaryText, chip);
        Verdict.Chips = [.. instances.Select(one => new InstanceInfo(one.Name, one.Part, one.Grade, [], 0, 0, false))];
        var fromFiles = UserParts.Read(PartTextFile.Named(variables).Select(PartTextFile.Read));
        var plugins = link is null ? HostedRuntime.Plugins(variables) : [];
        var own = PluginLoader.AddTo(fromFiles, plugins, Catalog.Released, Catalog.Names);
        if (link is null)
        {
            modules.ForEach(module => module.CheckSource(own));
        }

        var parts = Catalog.For(request.Instances.Select(one => one.Part), own);
        remote = link is null ? null : new(link, parts, request, Verdict.Found, Verdict.Logged, Notice);
        session = remote ?? (ISession)new Session(parts, request, Verdict.Found, Verdict.Logged);
        session = DelayedSession.Around(session, hasStrengths) ?? session;
        Verdict.Chips = session.Instances;
        remote?.CheckPlugins(PluginLoader.Named(variables));
        foreach (var (chip, module) in moduleOfChip.Index())
        {
            if (remote?.IsBuiltIn(chip) == true
                && session.Instances[chip].Part == modules[module].Instance.Part)
            {
                modules[module].CheckSource(own);
            }

            modules[module].CheckPins(session.Instances[chip]);
        }

        markers = [.. modules.Select(_ => new MarkerPlayer())];
        board = new(session, hasStrengths, chipOfModule, queue);
    }

    /// <summary>See <see cref="Board.Sample"/>.</summary>
    public Time Sample(int module, Time now, in Pins nets)
    {
        if (BoardAt(now) is { } live)
        {
            return live.Sample(module, nets);
        }

        if (now > endedAt)
        {
            RefuseLate("a pin changed after final(), which ends the checks.");
        }

        return Time.Zero;
    }

    /// <summary>See <see cref="Board.Wake"/>.</summary>
    public Time Wake(int module, Time now, ref Outputs outputs) => BoardAt(now)?.Wake(module, ref outputs) ?? Time.Zero;

    /// <summary>See <see cref="MarkerPlayer.Play"/>. A chip with markers is woken after each timestep.</summary>
    public bool PlayMarkers(int module, Time now, ref MarkerSignals signals) =>
        board is not null && markers[module].Play(session!, chipOfModule[module], now, out signals);

    public Word RunTask(int module, Time now, BackdoorTask task, Word address, Word data)
    {
        if (BoardAt(now) is not { } live)
        {
            if (task is BackdoorTask.Peek or BackdoorTask.PeekKnown)
            {
                RefuseLate(LateTask);
            }

            // A final block can still ask for the count.
            return task == BackdoorTask.ViolationCount && hasEnded
                ? Backdoor.Count(Verdict.Devices[chipOfModule[module]].Violations)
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
            Backdoor.Run(session!, chipOfModule[module], live.BackdoorTime(), task, path, Verdict);
            StopIfDue();
        }
        else if (task == BackdoorTask.Dump)
        {
            RefuseLate(LateTask);
        }
    }

    /// <summary>Runs <c>sampled</c>, or <c>driving</c> with its <paramref name="mask"/>.</summary>
    /// <returns>For <c>driving</c>, see <see cref="BusClaims.Yielded"/>.</returns>
    public ulong RunPinTask(int module, Time now, BackdoorTask task, ReadOnlySpan<char> name, Word mask)
    {
        if (BoardAt(now) is not { } live)
        {
            return 0;
        }

        var (chip, yielded) = (chipOfModule[module], 0UL);
        var pin = Backdoor.PinOf(session!.Instances[chip], task, name);
        if (task == BackdoorTask.Sampled)
        {
            session.Sampled(live.BackdoorTime(), chip, pin.Mask);
        }
        else
        {
            yielded = live.Claim(chip, pin, mask);
        }

        StopIfDue();
        return yielded;
    }

    /// <summary>Lets time pass with no other call, so that what is on its way to a chip arrives.</summary>
    public void PassTime(Time now) => BoardAt(now)?.NoteActivity();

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
            board!.TakeQueued();
            Verdict.Ended(interrupted ? RunEnding.Interrupted : RunEnding.Unknown);
            Conclude(board.Finish(now));
            endedAt = interrupted ? Time.Never : now;
        }
    }

    /// <summary>Ends the simulation for a reason that is no fault of the design.</summary>
    public void Fail(Exception cause)
    {
        IsOver = true;
        var endTime = board?.SessionTime ?? Time.Zero;
        Verdict.Take(endTime, null);
        Error(cause is InputException or ServerLostException ? cause.Message
            : ModelFailure.IsInPlugin(cause) ? $"a model failed at {endTime}: {ModelFailure.Describe(cause)}"
            : $"internal error at {endTime}: {cause.GetType().Name}: {cause.Message}");
    }

    /// <summary>Prints an error, after which the run proves nothing.</summary>
    public void Error(string message)
    {
        Verdict.Ended(RunEnding.Error, message);
        Notice(message);
    }

    /// <summary>Writes the report as it stands.</summary>
    public void Save() => file?.Write(Verdict.Report(session?.RoundTrips ?? 0), isLast: false);

    /// <summary>Writes the report, and gives the status that the process should exit with.</summary>
    public ExitStatus Close(bool benchFailed)
    {
        Verdict.Ended(benchFailed ? RunEnding.BenchFailed : RunEnding.Unknown);
        if (!IsOver)
        {
            Fail(new InputException($"the simulator exited {(board is null ? "before time 0" : "in mid-run")}."));
        }

        Report = Verdict.Conclude(session?.RoundTrips ?? 0);
        using (session)
        {
            // Write the report first. If that fails, the run fails, and the server must not have been told of a pass.
            file?.Write(Report, isLast: true);
            remote?.TellVerdict(Report);
        }

        return Report.Status;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Board? BoardAt(Time now)
    {
        if (IsOver)
        {
            return null;
        }

        if (queue.Count != 0)
        {
            board!.TakeQueued();
        }

        board!.MoveTo(now);
        StopIfDue();
        return IsOver ? null : board;
    }

    /// <summary>A run that a violation, an error or a signal has ended needs no such error.</summary>
    private void RefuseLate(string why)
    {
        if (endedAt != Time.Never)
        {
            endedAt = Time.Never;
            Error(why);
        }
    }

    private void Notice(string message) => print(LogLines.Message(message), isError: true);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void StopIfDue()
    {
        if (Verdict.Stop is not null)
        {
            Conclude(board!.SessionTime);
        }
    }

    private void Conclude(Time time)
    {
        IsOver = true;
        Verdict.Take(time, null);
        var reports = session!.End(time);
        Verdict.Take(time, hasStrengths ? reports : [.. reports.Select(chip => chip.WithoutChecksForX())]);
        hasEnded = true;
        Verdict.Summarise();
    }
}
