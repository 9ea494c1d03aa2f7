using CoSim.Core;

namespace CoSim.Bridge;

/// <summary>One chip of a harness. Only the session knows its pins, since the part may exist on a server alone.</summary>
internal sealed class HarnessChip(string name, int module)
{
    public string Name { get; } = name;

    /// <summary>Its number in the <see cref="Simulation"/>.</summary>
    public int Module { get; } = module;

    public InstanceInfo Info { get; private set; } = null!;

    public Dictionary<Pin, OutputReader> Outputs { get; } = [];

    /// <summary>The pins as the harness has set them.</summary>
    public Pins Pins { get; set; } = Pins.Floating;

    /// <summary>The pins as the session last got them.</summary>
    public Pins Given { get; set; } = Pins.Floating;

    public void Connect(ISession session)
    {
        (var index, Info) = session.Instances.Index().First(instance => instance.Item.Name == Name);
        foreach (var pin in Info.Pins.Driven())
        {
            Outputs[pin] = new(new(session, index, pin));
        }
    }
}
