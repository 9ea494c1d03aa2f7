using CoSim.Core;

namespace CoSim.Devices.Sdram;

/// <summary>The times from a clock's rise at which DQ turns on, ends a word, shows the next and turns off.</summary>
internal sealed record OutputWindow(Time TLZ, Time TOH, AccessTime TAC, Time THZ)
{
    /// <summary>The least time from a rise to the end of the word that is on DQ.</summary>
    public Time SoonestEnd => Time.Min(TOH, Time.Min(TAC.Time, THZ));

    /// <summary>Null if the grade has no figures for the CAS latency.</summary>
    public static OutputWindow? Of(SdramTable table, Settings settings, int latency)
    {
        Time? Figure(string name, Bound bound) =>
            table.DelayOf(name, bound) is { } delay && settings.Has(delay) ? settings[delay] : null;
        var (lowZ, hold) = (Figure("tLZ", Bound.Min) ?? Time.Zero, Figure($"tOH{latency}", Bound.Min) ?? Time.Zero);
        return (table.DelayOf($"tAC{latency}", Bound.Max), Figure($"tHZ{latency}", Bound.Max)) is ({ } valid, { } off)
            && settings.Has(valid)
            ? new(lowZ, Time.Min(hold, off), settings.AccessTime(valid), off)
            : null;
    }
}
