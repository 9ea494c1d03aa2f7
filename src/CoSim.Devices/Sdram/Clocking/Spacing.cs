using System.Runtime.CompilerServices;
using CoSim.Core;

namespace CoSim.Devices.Sdram;

/// <summary>
/// A least distance from an earlier moment to this clock: in time, in clocks, or in clocks and then time. The limit can
/// start a <c>lead</c> after that moment, as tRP does after a WRITE with auto precharge.
/// </summary>
internal sealed class Spacing
{
    private readonly Check check;
    private readonly Clock clock;
    private readonly int clocks;
    private readonly bool isInTime;

    private Spacing(Check check, int clocks, Clock clock)
    {
        (this.check, this.clocks, this.clock) = (check, check.IsReplaced ? 0 : clocks, clock);
        isInTime = this.clocks == 0 && check.LeastClocks is null;
    }

    /// <summary>The limit as a time, at the clock's present period.</summary>
    public Time Least => clocks == 0 ? check.Limit : check.Limit + clock.TimeOf(clocks);

    /// <summary>How many clocks the limit starts with.</summary>
    public int Clocks => clocks;

    /// <summary>Null if the part has no such row.</summary>
    public static Spacing? Of(string name, SdramTable table, DeviceContext context, Clock clock) =>
        table.RuleOf(name) is { } rule
            ? new(context.Check(rule), table.ClocksOf(name, context.Settings.GradeIndex), clock)
            : null;

    /// <summary>Counts the span. If this returns false, the caller must call <see cref="Fail"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsMet(Moment since, Time lead = default) => !clock.IsJudged(since.Time)
        || (isInTime ? check.Meets(clock.Now.Time - since.Time - lead, clock.Now.Time) : IsMetInClocks(since, lead));

    /// <summary>"READ to bank 2 came 1 clock (10 ns) after its ACTIVE, needs 2 (20 ns)."</summary>
    public void Fail(Moment since, Time lead, string subject, string earlier, Harm? harm)
    {
        var (now, needed) = (clock.Now, Least + lead);
        var (edges, elapsed) = (now.Edge - since.Edge, now.Time - since.Time);
        var neededEdges =
            check.LeastClocks is null ? edges + clock.ClocksIn(needed - elapsed) : clocks + clock.ClocksIn(lead);
        check.FailInClocks(
            now.Time, check.LeastClocks is null ? Measure(since, lead) : null,
            $"{subject} came {Clock.Count(edges)} ({elapsed}) after {earlier}", $"{neededEdges} ({needed})", harm);
    }

    /// <summary>
    /// Like <see cref="Fail"/>, for something that the chip itself will do <paramref name="ahead"/> of now, such as an
    /// auto precharge.
    /// </summary>
    public void FailAhead(Moment since, Time ahead, string subject, string earlier, Harm? harm)
    {
        var span = clock.Now.Time + ahead - since.Time;
        check.FailInClocks(
            clock.Now.Time, check.LeastClocks is null ? Measure(since, Time.Zero - ahead) : null,
            $"{subject} began {Clock.Count(span.Ps / clock.Period.Ps)} ({span}) after {earlier}",
            $"{clock.ClocksIn(Least)} ({Least})", harm);
    }

    private bool IsMetInClocks(Moment since, Time lead) => check.LeastClocks is null
        ? check.Meets(Measure(since, lead), clock.Now.Time)
        : check.MeetsClocks(clock.Now.Edge - since.Edge - clock.ClocksIn(lead), since.Time + lead, clock.Now.Time)
            || !check.IsLive;

    private Time Measure(Moment since, Time lead) => clock.Now.Time - since.Time - lead - (Least - check.Limit);
}
