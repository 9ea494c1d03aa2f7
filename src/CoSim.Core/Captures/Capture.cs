namespace CoSim.Core;

/// <summary>How much of a chip's life a recording shows. A simulation shows all of it.</summary>
/// <param name="Start">Its first instant, which can be negative.</param>
/// <param name="IsFromPowerUp">The chip was switched on then. Otherwise nothing is known of its state.</param>
/// <param name="SamplePeriod">Zero where times are exact.</param>
/// <param name="Missing">The wires that it lacks.</param>
internal sealed record Capture(Time Start, bool IsFromPowerUp, Time SamplePeriod, ulong Missing)
{
    public static Capture Simulation { get; } = new(Time.Zero, IsFromPowerUp: true, Time.Zero, 0);

    /// <summary>What messages call it.</summary>
    public string Noun => ReferenceEquals(this, Simulation) ? "the simulation" : "the capture";

    public bool Lacks(ulong wires) => (Missing & wires) != 0;
}
