using CoSim.Core;
using CoSim.Devices.Dram;

namespace CoSim.Devices.Sdram;

/// <summary>
/// Maps each <see cref="Harm"/> of one chip to the code that corrupts that data. The class that owns the data adds the
/// entry.
/// </summary>
internal sealed class HarmTable(Provenance provenance)
{
    private readonly Dictionary<Harm, Func<Origin, string>> actions = [];

    /// <summary><paramref name="corrupt"/> returns the sentence that ends the message.</summary>
    public Harm Add(string description, Func<Origin, string> corrupt)
    {
        var harm = new Harm(description);
        actions[harm] = corrupt;
        return harm;
    }

    public string Apply(Harm harm, Rule rule, Time time) => actions[harm](provenance.Add(rule, time));
}
