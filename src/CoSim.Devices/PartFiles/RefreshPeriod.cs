using CoSim.Core;
using CoSim.Devices.Dram;

namespace CoSim.Devices;

/// <summary>A datasheet gives tREF in milliseconds, beside the interval of one cycle, so it is easily miscopied.</summary>
internal static class RefreshPeriod
{
    /// <summary>Refuses a tREF that is over before <paramref name="cycles"/> refreshes can have reached every row.</summary>
    public static void RefuseTooShort(Datasheet sheet, int cycles)
    {
        TimingRow? Row(string symbol) =>
            sheet.Timing.Where(row => row.Is(symbol) && row.NotChecked is null).MinBy(row => row.Depth);
        if (Row(Retention.Symbol) is not { Max: { } periods } row)
        {
            return;
        }

        // With no tRC, a cycle still takes more than 1 ns.
        var cycleTimes = Row("tRC")?.Min;
        foreach (var (grade, period) in periods.Index())
        {
            if (period.Ps / cycles < Time.Max(cycleTimes?[grade] ?? Time.Zero, Time.Ns(1)).Ps)
            {
                throw row.Error(
                    $"{row.Symbol} is {period}, which is too short for the {cycles} refresh cycles that reach every row. "
                    + "Give the time for all of them with its unit, as in \"64 ms\". A bare number is nanoseconds.");
            }
        }
    }
}
