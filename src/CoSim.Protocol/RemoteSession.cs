using CoSim.Core;
using CoSim.Files;

namespace CoSim.Protocol;

/// <summary>
/// A session on a server, which gets every call and gives the report. A chip whose model is the same on both sides is
/// predicted: a <see cref="LocalCopy"/> answers at once, and the server checks it. Any other chip waits for the server.
/// </summary>
internal sealed class RemoteSession : ISession
{
    /// <summary>
    /// After this long, the next step sends the queue even if it is not full. The server then does not take a slow
    /// simulation for an idle one, and the client notices a lost server.
    /// </summary>
    private const int MaxQuietMilliseconds = 100;

    private readonly ServerStream stream;
    private readonly CommandQueue queue;
    private readonly LineOrder lines;
    private readonly LocalCopy copy;
    private readonly Chip[] chips;
    private readonly V1.Chip[] opened;
    private readonly bool takesVerdict;
    private readonly bool takesBlocks;
    private readonly bool knowsBoards;
    private Action<string>? notify;
    private bool awaitsVerdict;
    private long sendBy = Environment.TickCount64 + MaxQuietMilliseconds;

    /// <summary>A chip that is not predicted has had a poke that the server has yet to answer.</summary>
    private bool awaitsPokes;

    /// <summary>
    /// Opens the simulation on the server. Any of <paramref name="parts"/> that is not a plugin's can be predicted. If
    /// there is a <see cref="WhyItAsks"/>, <paramref name="notify"/> gets it at the first timestep that has to wait.
    /// </summary>
    public RemoteSession(
        ServerLink link, IReadOnlyList<Part> parts, SessionRequest request, FindingHandler found, CycleHandler logged,
        Action<string> notify)
    {
        var offer = new PredictionOffer(parts, request);
        (stream, lines, this.notify) = (new(link), new(found, logged), notify);
        try
        {
            var response = PartFileWire.Open(stream, offer.Open, parts);
            opened = [.. response.Opened.Chips];
            Instances = [.. opened.Select(Wire.ToCore)];
            (chips, queue) = ([.. Instances.Select(instance => new Chip(instance))], new(Instances.Count));
            bool[] isPredicted = [.. response.Opened.Chips.Select(chip => chip.IsPredicted)];
            copy = new(parts, request, isPredicted, FoundHere, lines.Logged);
            Apply(response);
            takesVerdict = response.Opened.Features.Contains(VerdictWire.Feature);
            takesBlocks = response.Opened.Features.Contains(BlockWire.Feature);
            knowsBoards = response.Opened.Features.Contains(Wire.BoardFeature);
            WhyItAsks = offer.WhyItAsks(response.Opened);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    public IReadOnlyList<InstanceInfo> Instances { get; }

    /// <summary>See <see cref="PredictionOffer.WhyItAsks"/>.</summary>
    public string? WhyItAsks { get; }

    /// <summary>
    /// How often an answer was needed at once. Pauses to let a slow server catch up are left out, so the number is the
    /// same in every run.
    /// </summary>
    public long RoundTrips { get; private set; } = 1;

    /// <summary>The server's part for this chip is from no part file or plugin.</summary>
    public bool IsBuiltIn(int instance) => opened[instance].IsBuiltIn;

    /// <summary>
    /// The server runs its own copy of a plugin, which must not pass for another build here. No plugin is loaded here, so
    /// one that gave no chip its part is taken for another build of one that did, and that was not named.
    /// </summary>
    public void CheckPlugins(IEnumerable<string> paths)
    {
        var named = paths.Select(path => (Path: path, Digest: PluginAssembly.Digest(path))).ToList();
        var unnamed = opened.Where(chip => chip.Plugin != "" && !named.Exists(one => one.Digest == chip.PluginDigest));
        var unused = named.Where(one => one.Digest == "" || opened.All(chip => chip.PluginDigest != one.Digest));
        if (unnamed.FirstOrDefault() is { } theirs && unused.FirstOrDefault() is ({ } file, var digest))
        {
            throw new InputException(digest == ""
                ? $"cannot read the plugin '{file}', to compare it with the server's."
                : $"the server's {theirs.Part} is from another build of the plugin '{file}', or from another plugin. "
                    + "Start the server again with this file, or run without the server or the file.");
        }
    }

    public Schedule Output(int instance, int pin, int lane = 0) =>
        copy.Has(instance) ? copy.Session.Output(copy[instance], pin, lane) : chips[instance].Schedules[pin][lane];

    public void Step(Time time, ReadOnlySpan<PinChange> changes)
    {
        if (awaitsPokes || !copy.HasAll(changes))
        {
            AskStep(time, changes);
            return;
        }

        copy.Step(time, changes);
        foreach (ref readonly var change in changes)
        {
            queue.Add(time, change);
        }

        SendIfDue(time);
    }

    public Time LeastOutputDelay(int instance, in Pins next) =>
        copy.Has(instance) ? copy.Session.LeastOutputDelay(copy[instance], next) : Time.Zero;

    public OutputTrigger Trigger(int instance) => copy.Has(instance) ? copy.Session.Trigger(copy[instance]) : default;

    public Marker Marker(int instance) => copy.Has(instance) ? copy.Session.Marker(copy[instance]) : chips[instance].Marker;

    public Word Peek(Time time, int instance, uint address) => copy.Has(instance)
        ? Tell(time, PeekCommand(instance, address), copy.Session.Peek(time, copy[instance], address))
        : Ask(time, PeekCommand(instance, address)).Words[0].ToCore();

    public void Peek(Time time, int instance, uint address, Span<Word> words)
    {
        if (copy.Has(instance))
        {
            copy.Session.Peek(time, copy[instance], address, words);
        }

        if (takesBlocks)
        {
            var block = new V1.PeekBlock { Instance = (uint)instance, Address = address, Count = (uint)words.Length };
            queue.Add(time, new V1.Command { PeekBlock = block }, words.Length);
        }

        for (var index = 0u; index < words.Length && !takesBlocks; index++)
        {
            queue.Add(time, PeekCommand(instance, address + index));
        }

        if (copy.Has(instance))
        {
            SendIfDue(time);
        }
        else if (takesBlocks)
        {
            Exchange(time).Blocks[0].CopyTo(words, uint.MaxValue);
        }
        else
        {
            Exchange(time).Words.Select(word => word.ToCore()).ToArray().CopyTo(words);
        }
    }

    public void Poke(Time time, int instance, uint address, Word word)
    {
        if (copy.Has(instance))
        {
            copy.Session.Poke(time, copy[instance], address, word);
        }

        var poke = new V1.Poke { Instance = (uint)instance, Address = address, Word = word.ToWire() };
        queue.Add(time, new V1.Command { Poke = poke });
        Stored(time, instance, address);
    }

    public void Load(Time time, int instance, uint address, ReadOnlySpan<Word> words)
    {
        if (!takesBlocks)
        {
            foreach (var word in words)
            {
                Poke(time, instance, address++, word);
            }

            return;
        }

        if (copy.Has(instance))
        {
            copy.Session.Load(time, copy[instance], address, words);
        }

        var block = new V1.LoadBlock { Instance = (uint)instance, Address = address, Words = BlockWire.ToWire(words) };
        queue.Add(time, new V1.Command { LoadBlock = block }, words.Length);
        Stored(time, instance, address);
    }

    public long ViolationCount(Time time, int instance)
    {
        var command = new V1.Command { CountViolations = new() { Instance = (uint)instance } };
        return copy.Has(instance)
            ? Tell(time, command, copy.Session.ViolationCount(time, copy[instance]))
            : Ask(time, command).ViolationCounts[0];
    }

    public void SetChecks(Time time, int instance, bool on)
    {
        CopyOf(instance)?.SetChecks(time, copy[instance], on);
        Order(time, instance, new() { SetChecks = new() { Instance = (uint)instance, On = on } });
    }

    public void Sampled(Time time, int instance, ulong wires)
    {
        if (!knowsBoards)
        {
            throw new InputException(
                $"{Instances[instance].Name}: the server is an older release that cannot check `sampled`, so upgrade it.");
        }

        CopyOf(instance)?.Sampled(time, copy[instance], wires);
        Order(time, instance, new() { Sampled = new() { Instance = (uint)instance, Wires = wires } });
    }

    /// <summary>An older server goes on reporting the turnaround rules as not checked.</summary>
    public void SeeTurnaround(Time time, int instance, ulong wires)
    {
        if (knowsBoards)
        {
            CopyOf(instance)?.SeeTurnaround(time, copy[instance], wires);
            Order(time, instance, new() { SeeTurnaround = new() { Instance = (uint)instance, Wires = wires } });
        }
    }

    public IReadOnlyList<DeviceReport> End(Time time)
    {
        lines.Hold();
        try
        {
            copy.Session.End(time);
            var report = Ask(time, new() { End = new() }).Report;
            awaitsVerdict = takesVerdict;
            return [.. report.Chips.Select((chip, index) => chip.ToCore(Instances[index], chips[index].Findings))];
        }
        finally
        {
            lines.Release();
        }
    }

    /// <summary>Tells a server with a live page how the run ended. The run is over, so a lost server is no error.</summary>
    public void TellVerdict(RunReport report)
    {
        if (!awaitsVerdict)
        {
            return;
        }

        awaitsVerdict = false;
        stream.Send(new() { Verdict = VerdictWire.ToWire(report) });
        try
        {
            stream.Receive(report.EndTime);
        }
        catch (Exception failure) when (failure is InputException or ServerLostException)
        {
            // The live page then shows that the client gave no verdict.
        }
    }

    public void Dispose() => stream.Dispose();

    private static V1.Command PeekCommand(int instance, uint address) =>
        new() { Peek = new() { Instance = (uint)instance, Address = address } };

    /// <summary>The server hears of a finding at once, since a bench that hangs after it would send nothing more.</summary>
    private void FoundHere(int chip, Finding finding)
    {
        lines.Found(chip, finding);
        sendBy = 0;
    }

    /// <summary>
    /// Follows a poke or a load. If the chip is not predicted, the first at each time waits for the server, since the
    /// time that has passed can bring a finding. More at the same time cannot, so they may stay in the queue.
    /// </summary>
    private void Stored(Time time, int instance, uint address)
    {
        if (copy.Has(instance))
        {
            SendIfDue(time);
            return;
        }

        var mayFind = chips[instance].PokedAt != time;
        (chips[instance].PokedAt, awaitsPokes) = (time, true);
        if (mayFind || queue.IsFull || address >= Instances[instance].Words)
        {
            Exchange(time);
        }
    }

    private void AskStep(Time time, ReadOnlySpan<PinChange> changes)
    {
        if (WhyItAsks is not null)
        {
            notify?.Invoke(WhyItAsks);
            notify = null;
        }

        lines.Hold();
        try
        {
            copy.Step(time, changes);
            Ask(time, new() { Step = Wire.ToWire(changes) });
        }
        finally
        {
            lines.Release();
        }
    }

    private Session? CopyOf(int instance) => copy.Has(instance) ? copy.Session : null;

    /// <summary>Sends a command that has no answer, but may bring findings.</summary>
    private void Order(Time time, int instance, V1.Command command)
    {
        if (copy.Has(instance))
        {
            Tell(time, command);
        }
        else
        {
            Ask(time, command);
        }
    }

    /// <summary>Queues a command that the local copy has run, and passes its answer on.</summary>
    private T Tell<T>(Time time, V1.Command command, T answer)
    {
        Tell(time, command);
        return answer;
    }

    private void Tell(Time time, V1.Command command)
    {
        queue.Add(time, command);
        SendIfDue(time);
    }

    private V1.SimulateResponse Ask(Time time, V1.Command command)
    {
        queue.Add(time, command);
        return Exchange(time);
    }

    private void SendIfDue(Time time)
    {
        if (queue.IsFull || Environment.TickCount64 >= sendBy)
        {
            SendAhead(time);
        }
    }

    /// <summary>Sends the queue, and takes the answers that are here. It waits only while it is too far ahead.</summary>
    private void SendAhead(Time time)
    {
        Send();
        while (stream.HasAnswer || stream.IsFarAhead)
        {
            Apply(stream.Receive(time));
        }

        sendBy = Environment.TickCount64 + MaxQuietMilliseconds;
    }

    /// <summary>Sends the queue, and waits for its answer.</summary>
    private V1.SimulateResponse Exchange(Time time)
    {
        Send();
        V1.SimulateResponse response;
        do
        {
            Apply(response = stream.Receive(time));
        }
        while (stream.Unanswered > 0);

        (awaitsPokes, sendBy) = (false, Environment.TickCount64 + MaxQuietMilliseconds);
        RoundTrips++;
        return response;
    }

    private void Send()
    {
        var request = queue.Take();
        request.Digests.AddRange(copy.Digests);
        stream.Send(request);
    }

    private void Apply(V1.SimulateResponse response)
    {
        foreach (var schedule in response.Schedules)
        {
            chips[schedule.Instance].Schedules[schedule.Pin][schedule.Lane]
                .Replace([.. schedule.Drives.Select(Wire.ToCore)]);
        }

        foreach (var wire in response.Findings)
        {
            // A predicted chip's findings are only kept for the report: the local copy has already printed them.
            var finding = wire.ToCore();
            chips[wire.Instance].Findings.Add(finding);
            if (!copy.Has((int)wire.Instance))
            {
                lines.Found((int)wire.Instance, finding);
            }
        }

        foreach (var cycle in response.Cycles)
        {
            lines.Logged((int)cycle.Instance, cycle.ToCore());
        }

        foreach (var marker in response.Markers)
        {
            chips[marker.Instance].Marker = new(marker.Cycle, marker.Violations);
        }
    }

    /// <summary>What the server has said of a chip. Of a predicted one, it gives only the findings.</summary>
    private sealed class Chip(InstanceInfo info)
    {
        public Schedule[][] Schedules { get; } =
            [.. info.Pins.Select(pin => pin.Lanes.Select(_ => new Schedule()).ToArray())];

        public List<Finding> Findings { get; } = [];

        public Marker Marker { get; set; } = new("", 0);

        public Time PokedAt { get; set; } = Time.LongAgo;
    }
}
