using System.Runtime.CompilerServices;
using CoSim.Core;
using CoSim.Devices.Dram;

namespace CoSim.Devices.Sdram;

/// <summary>Counts the clock's rises, and times its pulses. Several bad pulses in a row are one violation.</summary>
internal sealed class Clock(SdramTable table, DeviceContext context, Provenance provenance)
{
    private const int KeptRises = 16;

    private readonly Pulse high = new(context.Check(table.RuleOf("tCH")!), "CLK was high for");
    private readonly Pulse low = new(context.Check(table.RuleOf("tCL")!), "CLK was low for");
    private readonly (Pulse? Least, Pulse? Most)[] byLatency = [Periods(table, context, 2), Periods(table, context, 3)];
    private (Pulse? Least, Pulse? Most) period;
    private Time fell = Time.LongAgo;
    private Time beforeThat;
    private Rises rises;

    /// <summary>The last timed rise that changed the state. Its pulse is timed to its end, whatever that state.</summary>
    private Time entered = Time.LongAgo;
    private Time judgesFrom = Time.Max(context.Timing.JudgesFrom, Time.LongAgo + new Time(1));

    /// <summary>The last rise.</summary>
    public Moment Now { get; private set; } = new(Time.LongAgo, 0);

    /// <summary>The rise before it.</summary>
    public Time Before { get; private set; }

    /// <summary>The last period that was measured. It is used to convert times into clocks.</summary>
    public Time Period { get; private set; } = new(1);

    /// <summary>False before the controller is out of reset, in power-down and in self refresh.</summary>
    public bool IsTimed { get; private set; }

    /// <summary>In a clock suspend the clock may stop, and its rises count towards no limit.</summary>
    public bool IsSuspended { get; private set; }

    /// <summary>
    /// If the last pulses broke a rule, the origin with which to corrupt a word that moves now. Otherwise null.
    /// </summary>
    public Origin? Fault { get; private set; }

    /// <summary>"1 clock", "2 clocks".</summary>
    public static string Count(long clocks) => $"{clocks} clock{(clocks == 1 ? "" : "s")}";

    /// <summary>The last rise has put the chip in another state.</summary>
    public void Enter(bool isTimed, bool isSuspended) =>
        (entered, IsTimed, IsSuspended) = (IsTimed ? Now.Time : entered, isTimed, isSuspended);

    /// <summary>The CAS latency decides tCK. With none, the period is not judged.</summary>
    public void SetLatency(int? latency)
    {
        period = latency is { } clocks ? byLatency[clocks - 2] : default;
        FindFault();
        if (period.Least is { } least)
        {
            least.WasChosen = true;
        }
    }

    /// <summary>Judges the longest period of a clock that has stopped, since no further rise will come to do so.</summary>
    public void JudgeStop(Time now)
    {
        var since = now - Now.Time;
        if (IsTimed && !IsSuspended && IsJudged(Now.Time) && period.Most is { IsBroken: false, Check: var most }
            && since > most.Limit && !most.Meets(since, now))
        {
            most.FailSpan(now, since, $"with CKE high, CLK had not risen for {since} (from {Now.Time})");
        }
    }

    /// <summary>
    /// Ends the run. The tCK of a CAS latency that was never used is left out, so that it does not lower the coverage.
    /// </summary>
    public void Finish(Time now)
    {
        JudgeStop(now);
        var unused = Array.FindAll(byLatency, one => one.Least?.WasChosen != true);
        foreach (var pulse in unused.SelectMany(one => new[] { one.Least, one.Most }).OfType<Pulse>())
        {
            pulse.Check.IsMoot = unused.Length < byLatency.Length;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Rise(Time now)
    {
        var (earlier, rose) = (Before, Before = Now.Time);
        Now = new(now, Now.Edge + (IsSuspended ? 0 : 1));
        if (!IsSuspended)
        {
            rises[(int)Now.Edge & (KeptRises - 1)] = now;
        }

        if (!IsTimed)
        {
            beforeThat = earlier;
            return;
        }

        if (IsJudged(rose))
        {
            Judge(period.Least, rose, now);
            if (!IsSuspended)
            {
                Period = now - rose;
                Judge(period.Most, rose, now);
            }
        }

        if (fell > rose && IsJudged(fell))
        {
            Judge(low, fell, now);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Fall(Time now)
    {
        if ((IsTimed || Now.Time == entered) && Now.Time > fell && IsJudged(Now.Time))
        {
            Judge(high, Now.Time, now);
        }

        fell = now;
    }

    /// <summary>
    /// For how long the clock, which is not timed, had not risen before <paramref name="now"/>. Null unless that is over two
    /// periods. It may have slowed down since it was timed, so the measure is its last period.
    /// </summary>
    public Time? StoppedFor(Time now)
    {
        var (last, earlier) = Now.Time == now ? (Before, beforeThat) : (Now.Time, Before);
        return IsJudged(earlier) && now - last > last - earlier + (last - earlier) ? now - last : null;
    }

    /// <summary>The last whole period of the clock, which was not timed, had a pulse that is too short.</summary>
    public bool HadRunt =>
        IsJudged(Before) && fell > Before && (fell - Before < high.Check.Limit || Now.Time - fell < low.Check.Limit);

    /// <summary>When that rise came, or now if it is still to come. Null if it is too long ago to matter.</summary>
    public Time? TimeOfRise(long edge) =>
        edge > Now.Edge ? Now.Time : Now.Edge - edge < KeptRises ? rises[(int)edge & (KeptRises - 1)] : null;

    /// <summary>The checks are on again after a pause.</summary>
    public void Resume(Time now) => judgesFrom = now;

    /// <summary>
    /// Whether a span from this time is judged. It is not if its event never happened, or came before the checks were last
    /// turned on.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsJudged(Time from) => from >= judgesFrom;

    /// <summary>The clocks that a span takes, rounded up.</summary>
    public long ClocksIn(Time span) => (span.Ps + (span.Ps > 0 ? Period.Ps - 1 : 0)) / Period.Ps;

    /// <summary>
    /// The length of some clocks. It is capped to avoid overflow, since a stopped clock can have any period.
    /// </summary>
    public Time TimeOf(int clocks) => new(clocks * Math.Min(Period.Ps, Time.Limit.Ps / (8 * Figure.MaxClocks)));

    private static (Pulse?, Pulse?) Periods(SdramTable table, DeviceContext context, int latency)
    {
        Pulse? Of(Bound bound) => table.RuleOf($"tCK{latency}", bound) is { } rule
            ? new(context.Check(rule), $"at CAS latency {latency}, the clock's period was")
            : null;
        return (Of(Bound.Min), Of(Bound.Max));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Judge(Pulse? pulse, Time from, Time now)
    {
        if (pulse is null)
        {
            return;
        }

        if (pulse.Check.Meets(now - from, now) == pulse.IsBroken)
        {
            Change(pulse, from, now);
        }
    }

    private void Change(Pulse pulse, Time from, Time now)
    {
        const string Consequence = "Each word that is read or written is unknown until the clock meets that again.";
        var (check, before) = (pulse.Check, pulse.Check.Violated + pulse.Check.Waived);
        pulse.Fault = pulse.IsBroken
            ? null
            : provenance.Blame(check, now, $"{pulse.Says} {now - from} (from {from})", Consequence, now - from);

        // A miss that a capture leaves uncertain must not count as the first of a row of bad pulses, or it would hide the
        // certain ones after it.
        pulse.IsBroken = check.Violated + check.Waived > before;
        FindFault();
    }

    private void FindFault() => Fault = period.Least?.Fault ?? period.Most?.Fault ?? high.Fault ?? low.Fault;

    [InlineArray(KeptRises)]
    private struct Rises
    {
        private Time first;
    }

    private sealed record Pulse(Check Check, string Says)
    {
        public bool WasChosen { get; set; }

        public bool IsBroken { get; set; }

        public Origin? Fault { get; set; }
    }
}
