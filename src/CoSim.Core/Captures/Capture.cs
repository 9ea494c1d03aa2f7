namespace CoSim.Core;

/// <summary>How much of a chip's life a recording shows. A simulation shows all of it.</summary>
[Experimental(Unsettled.Id)]
public sealed class Capture
{
    internal Capture(Time start, bool isFromPowerUp, Time samplePeriod, ulong missing) =>
        (Start, IsFromPowerUp, SamplePeriod, Missing, Unrecorded) = (start, isFromPowerUp, samplePeriod, missing, missing);

    internal static Capture Simulation { get; } = new(Time.Zero, isFromPowerUp: true, Time.Zero, 0);

    /// <summary>Its first instant, which can be negative.</summary>
    public Time Start { get; }

    /// <summary>Whether the chip was switched on at <see cref="Start"/>. If not, nothing is known of its state.</summary>
    public bool IsFromPowerUp { get; }

    /// <summary>The time between two samples, or zero if the times are exact.</summary>
    public Time SamplePeriod { get; }

    /// <summary>
    /// The design's clock period, if the capture has one sample for each clock, as an on-chip analyser's does. Otherwise
    /// zero.
    /// </summary>
    internal Time ClockPeriod { get; init; }

    /// <summary>The wires that it lacks, or has lacked at some time.</summary>
    internal ulong Missing { get; set; }

    /// <summary>The wires that it lacked at the last step.</summary>
    internal ulong Unrecorded { get; set; }

    /// <summary>The wires that tell which kind of cycle the chip is in.</summary>
    internal ulong CycleWires { get; set; }

    /// <summary>Whether it has all the wires that tell which cycle the chip is in.</summary>
    public bool NamesCycles => !Lacks(CycleWires);

    /// <summary>It is no recording, but a running simulation.</summary>
    public bool IsSimulation => ReferenceEquals(this, Simulation);

    /// <summary>What messages call it.</summary>
    public string Noun => IsSimulation ? "the simulation" : "the capture";

    /// <summary>Whether any of these wires was not recorded.</summary>
    public bool Lacks(ulong wires) => (Missing & wires) != 0;

    /// <summary>Whether any of these wires was not recorded in the levels from before this step.</summary>
    public bool JustLacked(ulong wires) => (Unrecorded & wires) != 0;

    /// <summary>The bits of a pin that were recorded.</summary>
    public uint Recorded(Pin pin) => (uint)((pin.Mask & ~Missing) >> pin.Offset);
}
