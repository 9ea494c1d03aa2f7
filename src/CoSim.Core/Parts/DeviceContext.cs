namespace CoSim.Core;

/// <summary>What a <see cref="Device"/> is built with.</summary>
internal sealed class DeviceContext
{
    public DeviceContext(Settings settings, Findings findings, CycleLog cycles)
    {
        (Settings, Findings, Cycles) = (settings, findings, cycles);
        Timing = new(settings.Part.Rules, findings);
        Outputs = [.. settings.Part.Pins.Driven().Select(pin => new Output(pin))];
    }

    public Settings Settings { get; }

    public Findings Findings { get; }

    public TimingChecker Timing { get; }

    public CycleLog Cycles { get; }

    /// <summary>One for each output and inout pin, in pin order.</summary>
    public Output[] Outputs { get; }

    public Output Output(Pin pin) => Outputs.First(output => output.Pin == pin);
}
