using CoSim.Core;

namespace CoSim.Captures;

/// <summary>What made a capture, and how it took its samples.</summary>
/// <param name="Format">As the output names it: "a Vivado ILA CSV".</param>
/// <param name="Period">Null where neither the file nor the user gives one.</param>
internal sealed record Instrument(string Format, SamplePeriod? Period)
{
    /// <summary>It is inside the FPGA, and takes one sample for each clock of the design.</summary>
    public bool IsOnChip { get; init; }

    /// <summary>Why the channels may have each other's names.</summary>
    public string? Doubt { get; init; }

    /// <summary>
    /// An on-chip analyser. It does not know its clock's rate, so its file has a dummy period unless the user typed one
    /// in. The <paramref name="stated"/> period is therefore used only if an FPGA's clock could have it.
    /// </summary>
    public static Instrument OnChip(string format, SamplePeriod? given, CaptureText text, decimal? stated = null)
    {
        var period = given ?? (stated is > 1000 and < 1_000_000 ? new(stated.Value, "the file's times") : null);
        return period is { Ps: > 0 } ? new(format, period) { IsOnChip = true } : throw text.Refused(
            $"is {format}, which counts samples and does not say how long one lasts. "
            + "Add --sample-period with the rate of the clock that takes them, such as 100MHz.");
    }

    /// <summary>
    /// The least time between two rows that fits the period. Times are rounded to <paramref name="tick"/> or to a
    /// nanosecond, and a user can round the period up.
    /// </summary>
    public Time LeastStep(decimal tick) => Period is { } period && !IsOnChip
        ? new((long)Math.Max(0, period.Ps - Math.Max(period.Ps / 10, Math.Max(tick, 1000))))
        : Time.Zero;
}
