using CoSim.Core;
using CoSim.Files;
using CoSim.Protocol;

namespace CoSim.Bridge;

/// <summary>It is <c>cosim_status</c> in C.</summary>
internal enum CallStatus
{
    Ok = 0,
    Stopped = 1,
    BadInput = 2,
    ServerLost = 3,
    InternalError = 4,
}

/// <summary>It is <c>cosim_ending</c> in C.</summary>
internal enum Ending
{
    Passed = 0,
    Failed = 1,
    Interrupted = 2,
}

/// <summary>
/// The life of one simulation that a C or C++ harness drives. Its first error ends it, so that a harness which ignores
/// a status still cannot pass.
/// </summary>
internal sealed class Harness
{
    private readonly Simulation simulation;
    private ExitStatus exitStatus = ExitStatus.Error;
    private bool isFinished;

    public Harness(Func<string, string?> variables, Action<string> print)
    {
        simulation = new(hasStrengths: true, variables, (line, isError) =>
        {
            if (isError)
            {
                Error = line;
            }
            else
            {
                print(line);
            }
        });
        Board = new(simulation);
    }

    public HarnessBoard Board { get; }

    /// <summary>Why the simulation has ended early, if it has.</summary>
    public CallStatus Status { get; private set; }

    public string Error { get; private set; } = "";

    private bool HasFailed => Status > CallStatus.Stopped;

    /// <summary>Runs a call that needs the simulation to go on.</summary>
    public CallStatus Run<T>(T arguments, Action<HarnessBoard, T> call, bool starts = true)
    {
        try
        {
            if (!simulation.IsOver)
            {
                if (starts)
                {
                    Board.EnsureStarted();
                }

                call(Board, arguments);
            }

            return simulation.IsOver ? WhyOver() : CallStatus.Ok;
        }
        catch (Exception cause)
        {
            return Fail(cause);
        }
    }

    /// <summary>Runs a call that also works once the simulation is over.</summary>
    public CallStatus Try(Action call)
    {
        try
        {
            call();
            return CallStatus.Ok;
        }
        catch (Exception cause)
        {
            return Fail(cause);
        }
    }

    public CallStatus ViolationCount(int chip, Action<long> take) => HasFailed ? Status : Try(() =>
    {
        Board.EnsureStarted();
        take(Board.RunTask(chip, BackdoorTask.ViolationCount).Value);
    });

    public IReadOnlyList<Finding> Findings(int chip)
    {
        var name = Board.Chip(chip).Name;
        if (!simulation.IsOver)
        {
            // Asking for the count makes the chip judge the limits that time alone has broken, such as tREF.
            Board.EnsureStarted();
            Board.RunTask(chip, BackdoorTask.ViolationCount);
        }

        return simulation.Verdict.Devices.FirstOrDefault(device => device.Instance == name)?.Findings ?? [];
    }

    public (CallStatus Status, ExitStatus Exit) Finish(Ending ending)
    {
        if (!isFinished)
        {
            // Start even after an error, because starting replaces the report of an earlier run.
            Try(Board.EnsureStarted);
            Try(() => End(ending));
            Try(() => exitStatus = simulation.Close(benchFailed: ending == Ending.Failed));
            isFinished = true;
        }

        return (HasFailed ? Status : CallStatus.Ok, exitStatus);
    }

    public void WriteReport(string path) => new ReportFile(path).Write(
        simulation.Report ?? throw new InputException($"cannot write '{path}' yet: finish the simulation first."));

    private void End(Ending ending)
    {
        if (!Enum.IsDefined(ending))
        {
            throw new InputException($"{(int)ending} is not a cosim_ending.");
        }

        Board.Settle();
        simulation.Verdict.Ended(RunEnding.Finished);
        simulation.End(Board.Now, interrupted: ending == Ending.Interrupted);
    }

    private CallStatus WhyOver()
    {
        if (Status != CallStatus.Ok)
        {
            return Status;
        }

        Error = LogLines.Message(isFinished
            ? "the simulation has been finished."
            : "the simulation has stopped at a violation, as on_violation=stop asks.");
        return isFinished ? CallStatus.BadInput : Status = CallStatus.Stopped;
    }

    /// <summary>
    /// Records an error. Once the simulation has finished, an error affects only its own call's status, and not the
    /// verdict.
    /// </summary>
    private CallStatus Fail(Exception cause)
    {
        if (HasFailed && !isFinished)
        {
            return Status;
        }

        simulation.Fail(cause);
        var status = cause switch
        {
            InputException => CallStatus.BadInput,
            ServerLostException => CallStatus.ServerLost,
            _ => CallStatus.InternalError,
        };
        return isFinished ? status : Status = status;
    }
}
