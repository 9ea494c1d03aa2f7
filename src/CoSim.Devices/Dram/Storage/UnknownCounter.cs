using CoSim.Core;

namespace CoSim.Devices.Dram;

/// <summary>
/// The refresh counter in a capture that starts mid-run. A row is reached by every so-manyth CBR cycle, and nobody knows
/// by which. So it has only been starved for certain if each of those turns left it too long.
/// </summary>
internal sealed class UnknownCounter
{
    private readonly Time limit;

    /// <summary>For each turn, its last CBR, and its last wait that was too long.</summary>
    private readonly (Time Last, Time From, Time To)[] turns;
    private int next;

    public UnknownCounter(int rows, Time limit)
    {
        (this.limit, turns) = (limit, new (Time, Time, Time)[rows]);
        Array.Fill(turns, (Time.LongAgo, Time.LongAgo, Time.LongAgo));
    }

    public Time LastCycle { get; private set; } = Time.LongAgo;

    /// <summary>A search takes long, so one that proves nothing is not repeated until a CBR is due.</summary>
    public Time NextSearch { get; private set; } = Time.LongAgo;

    public void Step(Time now)
    {
        ref var turn = ref turns[next];
        turn = now - turn.Last > limit ? (now, turn.Last, now) : turn with { Last = now };
        (next, LastCycle) = ((next + 1) % turns.Length, now);
    }

    /// <summary>The least that a row can have waited since its own last cycle, if that is over the limit.</summary>
    public Time? ProvenWait(Time refreshed, Time now)
    {
        if (now <= NextSearch)
        {
            return null;
        }

        var least = Time.Never;
        foreach (var (last, from, to) in turns)
        {
            least = Time.Min(least, Time.Max(now - Time.Max(last, refreshed), to - Time.Max(from, refreshed)));
        }

        NextSearch = least > limit ? NextSearch : now + new Time(limit.Ps / turns.Length);
        return least > limit ? least : null;
    }
}
