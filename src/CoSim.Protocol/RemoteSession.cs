using CoSim.Core;

namespace CoSim.Protocol;

/// <summary>A session on a server. It keeps a copy of each output's schedule.</summary>
internal sealed class RemoteSession : ISession
{
    /// <summary>Pokes wait in a queue, since a bench that preloads a memory makes many and needs no answer.</summary>
    private const int MaxQueued = 4096;

    private readonly ServerStream stream;
    private readonly FindingHandler found;
    private readonly V1.SimulateRequest queue = new();
    private readonly Schedule[][] schedules;
    private readonly List<Finding>[] findings;

    public RemoteSession(ServerLink link, SessionRequest request, FindingHandler found)
    {
        (stream, this.found) = (new(link), found);
        try
        {
            var response = stream.Exchange(new() { Commands = { new V1.Command { Open = request.ToWire() } } }, Time.Zero);
            Instances = [.. response.Opened.Chips.Select(Wire.ToCore)];
            schedules = [.. Instances.Select(instance => instance.Pins.Select(_ => new Schedule()).ToArray())];
            findings = [.. Instances.Select(_ => new List<Finding>())];
            Apply(response);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    public IReadOnlyList<InstanceInfo> Instances { get; }

    public long RoundTrips => stream.RoundTrips;

    public Schedule Output(int instance, int pin) => schedules[instance][pin];

    public void Step(Time time, ReadOnlySpan<PinChange> changes)
    {
        var step = new V1.Step();
        foreach (var change in changes)
        {
            step.Changes.Add(change.ToWire());
        }

        Ask(time, new() { Step = step });
    }

    public Time Reaction(int instance, Pins next) => Time.Zero;

    public Word Peek(Time time, int instance, uint address) =>
        Ask(time, new() { Peek = new() { Instance = (uint)instance, Address = address } }).Words[0].ToCore();

    public void Poke(Time time, int instance, uint address, Word word)
    {
        var poke = new V1.Command { TimePs = time.Ps, Poke = new() { Instance = (uint)instance, Address = address, Word = word.ToWire() } };
        var info = Instances[instance];
        if (queue.Commands.Count < MaxQueued && address < info.Words && !info.StopsOnViolation)
        {
            queue.Commands.Add(poke);
        }
        else
        {
            Ask(time, poke);
        }
    }

    public long ViolationCount(Time time, int instance) =>
        Ask(time, new() { CountViolations = new() { Instance = (uint)instance } }).ViolationCounts[0];

    public void SetChecks(Time time, int instance, bool on) => Ask(time, new() { SetChecks = new() { Instance = (uint)instance, On = on } });

    public IReadOnlyList<DeviceReport> End(Time time) =>
    [
        .. Ask(time, new() { End = new() }).Report.Chips.Select((chip, i) =>
            new DeviceReport(Instances[i].Name, Instances[i].Part, Instances[i].Grade, findings[i], [.. chip.Rules.Select(Wire.ToCore)])),
    ];

    public void Dispose() => stream.Dispose();

    private V1.SimulateResponse Ask(Time time, V1.Command command)
    {
        command.TimePs = time.Ps;
        queue.Commands.Add(command);
        var response = stream.Exchange(queue, time);
        queue.Commands.Clear();
        Apply(response);
        return response;
    }

    private void Apply(V1.SimulateResponse response)
    {
        foreach (var schedule in response.Schedules)
        {
            schedules[schedule.Instance][schedule.Pin].Replace([.. schedule.Drives.Select(Wire.ToCore)]);
        }

        foreach (var wire in response.Findings)
        {
            var finding = wire.ToCore();
            findings[wire.Instance].Add(finding);
            found((int)wire.Instance, finding);
        }
    }
}
