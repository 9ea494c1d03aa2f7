using CoSim.Core;
using CoSim.Files;

namespace CoSim.Bridge;

/// <summary>Carries out the tasks of a part's module on a session.</summary>
internal static class Backdoor
{
    public static Word Run(ISession session, int chip, Time now, BackdoorTask task, Word address, Word data)
    {
        var info = session.Instances[chip];
        if (!address.IsKnown || (task == BackdoorTask.SetChecks && !data.IsKnown))
        {
            var culprit = address.IsKnown ? "argument" : "address";
            throw new InputException($"{info.Name}: a task was called at {now} with X or Z in its {culprit}.");
        }

        switch (task)
        {
            case BackdoorTask.Peek:
                return session.Peek(now, chip, address.Value);
            case BackdoorTask.PeekKnown:
                return new(~session.Peek(now, chip, address.Value).Unknown & Word.Ones(info.WordWidth));
            case BackdoorTask.ViolationCount:
                return Count(session.ViolationCount(now, chip));
            case BackdoorTask.Poke:
                session.Poke(now, chip, address.Value, data);
                return default;
            case BackdoorTask.SetChecks:
                session.SetChecks(now, chip, data.Value != 0);
                return default;
            default:
                throw new ArgumentOutOfRangeException(nameof(task));
        }
    }

    public static void Run(ISession session, int chip, Time now, BackdoorTask task, string path, RunVerdict verdict)
    {
        switch (task)
        {
            case BackdoorTask.Load:
                session.Load(now, chip, path, verdict);
                break;
            case BackdoorTask.Dump:
                session.Dump(now, chip, path);
                break;
            default:
                throw new ArgumentOutOfRangeException(nameof(task));
        }
    }

    /// <summary>The pin that a call of <c>sampled</c> or <c>driving</c> names.</summary>
    public static Pin PinOf(InstanceInfo chip, BackdoorTask task, ReadOnlySpan<char> name)
    {
        var isSample = task == BackdoorTask.Sampled;
        if (chip.Output(name) is { } pin
            && (isSample || (pin.Direction == PinDirection.Inout && chip.Pins[pin.Index] == pin)))
        {
            return pin;
        }

        var valid = isSample
            ? chip.Pins.Driven().WithLanes()
            : chip.Pins.Where(one => one.Direction == PinDirection.Inout);
        throw new InputException(
            $"{chip.Name}: {(isSample ? "sampled" : "driving")}(\"{name}\") names no {(isSample ? "output" : "bus")} of a "
            + $"{chip.Part}. Valid names: {string.Join(", ", valid.Select(one => one.Name).DefaultIfEmpty(Option.None))}.");
    }

    public static Word Count(long violations) => new((uint)Math.Min(violations, int.MaxValue));
}
