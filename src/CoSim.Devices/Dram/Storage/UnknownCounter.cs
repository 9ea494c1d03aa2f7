using CoSim.Core;

namespace CoSim.Devices.Dram;

/// <summary>
/// The refresh counter in a capture that starts mid-run. With N rows, every Nth CBR cycle refreshes a given row, but which
/// of the N turns that is cannot be known. So a row has certainly missed its refresh only if every turn left too long a
/// gap.
/// </summary>
internal sealed class UnknownCounter
{
    private readonly Time limit;

    /// <summary>For each turn, its last CBR, and its last gap that was longer than tREF.</summary>
    private readonly (Time Last, Time From, Time To)[] turns;
    private int next;

    public UnknownCounter(int rows, Time limit)
    {
        (this.limit, turns) = (limit, new (Time, Time, Time)[rows]);
        Array.Fill(turns, (Time.LongAgo, Time.LongAgo, Time.LongAgo));
    }

    public Time LastCycle { get; private set; } = Time.LongAgo;

    /// <summary>
    /// Going through all the turns is slow, so a search that proves nothing is not repeated before this time.
    /// </summary>
    public Time NextSearch { get; private set; } = Time.LongAgo;

    public void Step(Time now)
    {
        ref var turn = ref turns[next];
        turn = now - turn.Last > limit ? (now, turn.Last, now) : turn with { Last = now };
        (next, LastCycle) = ((next + 1) % turns.Length, now);
    }

    /// <summary>How many turns have had no CBR in the last tREF.</summary>
    public int Unreached(Time now) => turns.Count(turn => turn.Last + limit < now);

    /// <summary>
    /// The least time that a row which was last opened at <paramref name="refreshed"/> can have gone without a refresh, if
    /// that is over tREF. Otherwise null.
    /// </summary>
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
