namespace CoSim.Core;

/// <summary>What a <see cref="Device"/> is built with.</summary>
internal sealed class DeviceContext
{
    public DeviceContext(Settings settings, Findings findings)
    {
        (Settings, Findings) = (settings, findings);
        Timing = new(settings.Part.Rules, findings);
        Outputs = [.. settings.Part.Pins.Where(pin => pin.Direction != PinDirection.Input).Select(pin => new Output(pin))];
    }

    public Settings Settings { get; }

    public Findings Findings { get; }

    public TimingChecker Timing { get; }

    /// <summary>One for each output and inout pin, in pin order.</summary>
    public Output[] Outputs { get; }

    public Output Output(Pin pin) => Outputs.First(output => output.Pin == pin);
}
