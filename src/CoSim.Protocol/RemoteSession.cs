using CoSim.Core;

namespace CoSim.Protocol;

/// <summary>A session on a server. It keeps a copy of each output's schedule, and asks about every timestep.</summary>
internal sealed class RemoteSession : ISession
{
    private readonly ServerStream stream;
    private readonly FindingHandler found;
    private readonly CycleHandler? logged;
    private readonly CommandQueue queue = new();
    private readonly Chip[] chips = [];

    public RemoteSession(ServerLink link, SessionRequest request, FindingHandler found, CycleHandler? logged = null)
    {
        (stream, this.found, this.logged) = (new(link), found, logged);
        try
        {
            var response = stream.Exchange(new() { Commands = { new V1.Command { Open = request.ToWire() } } }, Time.Zero);
            Instances = [.. response.Opened.Chips.Select(Wire.ToCore)];
            chips = [.. Instances.Select(instance => new Chip(instance))];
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

    public Schedule Output(int instance, int pin) => chips[instance].Schedules[pin];

    public void Step(Time time, ReadOnlySpan<PinChange> changes)
    {
        foreach (ref readonly var change in changes)
        {
            queue.Add(time, change);
        }

        Send(time);
    }

    public Time Reaction(Time time, int instance, in Pins next) => Time.Zero;

    public Marker Marker(int instance) => chips[instance].Marker;

    public Word Peek(Time time, int instance, uint address)
    {
        FlushIfRefused(time, instance, address);
        return Ask(time, new() { Peek = new() { Instance = (uint)instance, Address = address } }).Words[0].ToCore();
    }

    public void Peek(Time time, int instance, uint address, Span<Word> words)
    {
        for (var (asked, read) = (0, 0); read < words.Length;)
        {
            queue.Add(time, new V1.Command { Peek = new() { Instance = (uint)instance, Address = address++ } });
            if (++asked == words.Length || queue.IsFull)
            {
                foreach (var word in Send(time).Words)
                {
                    words[read++] = word.ToCore();
                }
            }
        }
    }

    /// <summary>A poke can wait, since a bench that preloads a memory makes many. It may outdate a prepared word.</summary>
    public void Poke(Time time, int instance, uint address, Word word)
    {
        FlushIfRefused(time, instance, address);
        queue.Add(time,
            new V1.Command { Poke = new() { Instance = (uint)instance, Address = address, Word = word.ToWire() } });

        // Only the passing of time can bring a finding, so the later words of a load can wait on a prompt chip too.
        var mayFind = Instances[instance].IsPrompt && chips[instance].PokedAt != time;
        chips[instance].PokedAt = time;
        if (queue.IsFull || address >= Instances[instance].Words || mayFind)
        {
            Send(time);
        }
    }

    public long ViolationCount(Time time, int instance) =>
        Ask(time, new() { CountViolations = new() { Instance = (uint)instance } }).ViolationCounts[0];

    public void SetChecks(Time time, int instance, bool on) =>
        Ask(time, new() { SetChecks = new() { Instance = (uint)instance, On = on } });

    public IReadOnlyList<DeviceReport> End(Time time) =>
        [.. Ask(time, new() { End = new() }).Report.Chips.Select((chip, i) => chip.ToCore(Instances[i], chips[i].Findings))];

    /// <summary>Sends whatever is queued, so that its findings come.</summary>
    public void Flush(Time time)
    {
        if (queue.Request.Commands.Count > 0)
        {
            Send(time);
        }
    }

    public void Dispose() => stream.Dispose();

    /// <summary>A request that is refused has no answer, so the steps before a bad address go by themselves.</summary>
    private void FlushIfRefused(Time time, int instance, uint address)
    {
        if (address >= Instances[instance].Words)
        {
            Flush(time);
        }
    }

    private V1.SimulateResponse Ask(Time time, V1.Command command)
    {
        queue.Add(time, command);
        return Send(time);
    }

    private V1.SimulateResponse Send(Time time)
    {
        try
        {
            var response = stream.Exchange(queue.Request, time);
            Apply(response);
            return response;
        }
        finally
        {
            queue.Clear();
        }
    }

    private void Apply(V1.SimulateResponse response)
    {
        foreach (var schedule in response.Schedules)
        {
            chips[schedule.Instance].Schedules[schedule.Pin].Replace([.. schedule.Drives.Select(Wire.ToCore)]);
        }

        foreach (var wire in response.Findings)
        {
            var finding = wire.ToCore();
            chips[wire.Instance].Findings.Add(finding);
            found((int)wire.Instance, finding);
        }

        foreach (var cycle in response.Cycles)
        {
            logged?.Invoke((int)cycle.Instance, cycle.ToCore());
        }

        foreach (var marker in response.Markers)
        {
            chips[marker.Instance].Marker = new(marker.Cycle, marker.Violations);
        }
    }

    private sealed class Chip(InstanceInfo info)
    {
        public Schedule[] Schedules { get; } = [.. info.Pins.Select(_ => new Schedule())];

        public List<Finding> Findings { get; } = [];

        public Marker Marker { get; set; } = new("", 0);

        public Time PokedAt { get; set; } = Time.LongAgo;
    }
}
