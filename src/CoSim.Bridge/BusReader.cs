using CoSim.Core;

namespace CoSim.Bridge;

/// <summary>
/// Works out the controller's side of an inout pin. A simulator shows only the resolved net, which also holds the
/// chip's own output and that of any other chip on the bus.
/// </summary>
internal sealed class BusReader(OutputPlayer own, bool hasStrengths)
{
    private readonly Pin pin = own.Pin;
    private bool isAnotherChips;

    public ulong Mask => pin.Mask;

    /// <summary>
    /// Notes a change of the net. If it now shows the word that another chip put out in this very timestep, that
    /// chip is the driver until the net changes again.
    /// </summary>
    public void Changed(Pins net, List<OutputPlayer> justChanged)
    {
        isAnotherChips = false;
        foreach (var other in justChanged)
        {
            isAnotherChips |= other != own && other.Pin.Width == pin.Width && Differences(net, other.Shown.Word) == 0
                && other.Shown.State is DriveState.Data or DriveState.Changing;
        }
    }

    /// <summary>Updates <paramref name="controller"/> from the net. A wire that the chip's output hides keeps its level.</summary>
    public Pins Read(Pins net, Pins controller)
    {
        var strong = hasStrengths && !isAnotherChips ? net.Driven & Mask : 0;
        var shown = own.Shown;
        if (shown.State == DriveState.Off)
        {
            return controller.With(Mask, net with { Driven = strong });
        }

        if (!hasStrengths)
        {
            // Drivers are ORed, and the stand-in of a chip that is turning off may be among them. Only a valid word
            // that comes back changed proves a fight.
            var fought = shown.State == DriveState.Data ? (net.Value ^ ((ulong)shown.Word.Value << pin.Offset)) & Mask : 0;
            return controller with { Driven = (controller.Driven & ~Mask) | fought };
        }

        if (shown.State == DriveState.Changing)
        {
            return controller;
        }

        var seen = shown.State == DriveState.Turning ? strong : Differences(net, shown.Word);
        return controller.With(controller.Driven & Mask & ~seen, Pins.Floating).With(seen, net with { Driven = seen });
    }

    private ulong Differences(Pins net, Word word)
    {
        var driven = default(Pins).Drive(pin, word);
        return ((net.Value ^ driven.Value) | (net.Unknown ^ driven.Unknown)) & Mask;
    }
}
