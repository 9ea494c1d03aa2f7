using CoSim.Core;
using CoSim.Files;
using CoSim.Protocol;
using V1 = CoSim.Protocol.V1;

namespace CoSim.Server.Live;

/// <summary>
/// One simulation as the live page knows it, from its start until it leaves the history. Its properties can be read at
/// any moment. A method that reads the chips waits until no model is running (see <see cref="SessionTurns"/>), and if
/// that takes too long, it gives what it saw last.
/// </summary>
internal sealed class LiveRun(Func<V1.SimulationStatus> readStatus)
{
    public const int MaxFindings = 500;

    private readonly SessionTurns turns = new();
    private Session? session;
    private Time now;
    private Seen[] seen = [];
    private volatile IReadOnlyList<InstanceInfo> chips = [];
    private volatile (int Chip, Finding Finding)[] findings = [];
    private volatile Closing? closing;
    private volatile RunReport? report;
    private volatile Banner? verdict;

    public V1.SimulationStatus Status => closing?.Status ?? readStatus();

    public IReadOnlyList<InstanceInfo> Chips => chips;

    /// <summary>The first <see cref="MaxFindings"/>, in the order of time. Later ones are often only symptoms.</summary>
    public IReadOnlyList<(int Chip, Finding Finding)> Findings => findings;

    /// <summary>It rises whenever the chips may have changed.</summary>
    public long Revision { get; private set; }

    /// <summary>Null while the stream is open.</summary>
    public Closing? Closed => closing;

    /// <summary>The chips' reports. It is null until the models have returned, and from then on nothing changes.</summary>
    public RunReport? Report => report;

    /// <summary>The client has sent the command End, and the server has answered it.</summary>
    public bool HasFinished { get; set; }

    /// <summary>The client's verdict, until it has gone into <see cref="Verdict"/>.</summary>
    public V1.Verdict? Told { private get; set; }

    public Banner Verdict => verdict ?? LiveVerdict.SoFar(Status.Violations, CutShort);

    private Ending? CutShort => HasFinished ? null : closing?.Why;

    /// <summary>Keeps the page from reading the chips until <see cref="AfterRequest"/>.</summary>
    public void BeforeRequest() => turns.Enter();

    public void AfterRequest(Session? open, Time time)
    {
        if (session is null && open is not null)
        {
            (session, seen) = (open, new Seen[open.Instances.Count]);
            chips = open.Instances;
        }

        now = time;
        Revision++;
        NoteFindings();
        turns.Leave();
    }

    public void End(Ending why) => closing = new(why, readStatus(), Environment.TickCount64);

    /// <summary>
    /// Frees the chips, once the models have returned. It keeps a final picture of each that has been watched, and of any
    /// other for which <paramref name="paysForPicture"/> allows one.
    /// </summary>
    public void Retire(Func<PictureGrid, bool> paysForPicture)
    {
        turns.Enter();
        for (var chip = 0; chip < chips.Count; chip++)
        {
            var grid = new PictureGrid(chips[chip]);
            seen[chip].Report = ReportOf(chip);
            if (Memory(chip) is { } memory && (Picture(chip) is not null || paysForPicture(grid)))
            {
                Keep(chip, MemoryPicture.Of(MemoryPicture.Sample(memory, chips[chip], now), grid, Revision));
            }
        }

        var own = new RunReport(RunResult.Incomplete, now, Status.RoundTrips, [.. seen.Select(chip => chip.Report!)]);
        verdict = LiveVerdict.Final(own, CutShort, Told);
        var told = Told is null ? null : VerdictWire.Apply(Told, own);
        (session, Told, report) = (null, null, own with { Origin = told?.Origin, Messages = told?.Messages ?? [] });
        turns.Leave();
    }

    /// <summary>The latest picture of the chip's memory, or null if none has been drawn.</summary>
    public MemoryPicture? Picture(int chip) => seen[chip].Picture;

    /// <summary>Whether the chip has turned out to be a plugin's whose memory the page cannot read.</summary>
    public bool HidesMemory(int chip) => seen[chip].HidesMemory;

    public async Task DrawAsync(int chip)
    {
        var revision = 0L;
        var pixels = await turns.LookAsync(() =>
        {
            revision = Revision;
            return Memory(chip) is { } memory ? MemoryPicture.Sample(memory, chips[chip], now) : null;
        });
        if (pixels is not null)
        {
            Keep(chip, MemoryPicture.Of(pixels, new(chips[chip]), revision));
        }
    }

    /// <summary>The chips as they are now, or else as they were last seen.</summary>
    public async Task<ChipLook[]> LookAsync(int[] wanted, (int Chip, int Address)? picked) =>
        await turns.LookAsync(() => session is null ? null : Array.ConvertAll(wanted, chip => Look(chip, picked)))
        ?? Array.ConvertAll(wanted, chip => new ChipLook(chip, seen[chip].Report, IsFresh: false));

    /// <summary>A client that does not see turnaround is taken to have no X either, as in Verilator.</summary>
    private DeviceReport ReportOf(int chip)
    {
        var counts = session!.Reports?[chip] ?? session.View(chip).Report(now);
        return session.Model(chip).Context.Settings.SeesTurnaround ? counts : counts.WithoutChecksForX();
    }

    private ChipLook Look(int chip, (int Chip, int Address)? picked)
    {
        return new(chip, seen[chip].Report = ReportOf(chip), IsFresh: true)
        {
            Words = Memory(chip) is { } memory && picked?.Chip == chip
                ? new(memory, chips[chip], now, picked.Value.Address)
                : null,
        };
    }

    private IInspectableMemory? Memory(int chip)
    {
        var memory = session?.View(chip).Memory;
        seen[chip].HidesMemory |= session is not null && memory is null;
        return memory;
    }

    /// <summary>
    /// Keeps a picture unless a newer one is kept already. Pictures are encoded while the models run on, so they can
    /// finish out of order.
    /// </summary>
    private void Keep(int chip, MemoryPicture picture)
    {
        while (Picture(chip) is var kept && !(kept?.Revision >= picture.Revision))
        {
            Interlocked.CompareExchange(ref seen[chip].Picture, picture, kept);
        }
    }

    private void NoteFindings()
    {
        List<(int Chip, Finding Finding)>? all = null;
        for (var chip = 0; chip < seen.Length && findings.Length < MaxFindings; chip++)
        {
            ref var noted = ref seen[chip].Findings;
            for (var kept = session!.View(chip).Findings; noted < kept.Count; noted++)
            {
                (all ??= [.. findings]).Add((chip, kept[noted]));
            }
        }

        if (all is not null)
        {
            findings = [.. all.OrderBy(one => one.Finding.Time).Take(MaxFindings)];
        }
    }

    /// <summary>How a stream ended, with its last status and the <see cref="Environment.TickCount64"/> then.</summary>
    internal sealed record Closing(Ending Why, V1.SimulationStatus Status, long Tick);

    /// <summary>What has been learnt of one chip.</summary>
    private struct Seen
    {
        public int Findings;
        public DeviceReport? Report;
        public MemoryPicture? Picture;
        public bool HidesMemory;
    }
}

/// <summary>What a look at one chip gave.</summary>
/// <param name="Chip">Its index.</param>
/// <param name="Report">Null if the chip has never been seen.</param>
/// <param name="IsFresh">False if the session was not to be had, so that the report is an older one.</param>
internal sealed record ChipLook(int Chip, DeviceReport? Report, bool IsFresh)
{
    public WordWindow? Words { get; init; }
}
