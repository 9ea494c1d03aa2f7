using CoSim.Core;

namespace CoSim.Bridge;

/// <summary>The drivers of all of a chip's outputs, packed like <see cref="Pins"/>. It is <c>cosim_outputs</c> in C.</summary>
/// <param name="Value">The level of each wire, or its stand-in.</param>
/// <param name="Unknown">Wires at X.</param>
/// <param name="Strong">Wires that are driven at full strength.</param>
/// <param name="Weak">Wires that are driven at pull strength, always with X.</param>
internal readonly record struct Outputs(ulong Value, ulong Unknown, ulong Strong, ulong Weak);

/// <summary>One chip's place in the simulator: the nets on its pins, the outputs that it shows, and its timers.</summary>
internal sealed class ChipSocket
{
    private readonly OutputPlayer[] players;
    private readonly BusReader[] buses;
    private readonly ulong inputs;
    private Pins nets = Pins.Floating;
    private Pins given = Pins.Floating;

    public ChipSocket(ISession session, int index, bool hasStrengths)
    {
        (Index, Info) = (index, session.Instances[index]);
        players =
        [
            .. Info.Pins.Where(pin => pin.Direction != PinDirection.Input).Select(pin => new OutputPlayer(pin, session.Output(index, pin.Index))),
        ];
        buses = [.. players.Where(player => player.Pin.Direction == PinDirection.Inout).Select(player => new BusReader(player, hasStrengths))];
        inputs = Info.Pins.Where(pin => pin.Direction == PinDirection.Input).Aggregate(0UL, (mask, pin) => mask | pin.Mask);
    }

    public int Index { get; }

    public InstanceInfo Info { get; }

    public Alarms Alarms { get; } = new();

    /// <summary>Something changed in the timestep that is being held back.</summary>
    public bool IsPending { get; set; }

    /// <summary>The pins with the inputs of this timestep, and the buses as the chip last saw them.</summary>
    public Pins WithNewInputs => given.With(inputs, nets);

    /// <summary>Takes the nets as they stand, and returns whether an input-only pin changed.</summary>
    public bool Sample(Pins now, List<OutputPlayer> justChanged)
    {
        var changes = new Edges(nets, now).Changes | (nets.Driven ^ now.Driven);
        nets = now;
        foreach (var bus in buses)
        {
            if ((changes & bus.Mask) != 0)
            {
                bus.Changed(now, justChanged);
            }
        }

        return (changes & inputs) != 0;
    }

    /// <summary>Gives the pins of the timestep that has ended, unless the chip would see no change.</summary>
    public bool TrySettle(out Pins settled)
    {
        settled = WithNewInputs;
        foreach (var bus in buses)
        {
            settled = bus.Read(nets, settled);
        }

        var changed = settled != given;
        (given, IsPending) = (settled, false);
        return changed;
    }

    /// <summary>Brings the outputs up to <paramref name="now"/>, and wants an alarm for their next change.</summary>
    public Outputs Play(Time now, List<OutputPlayer> justChanged)
    {
        var (value, unknown, strong, weak) = (0UL, 0UL, 0UL, 0UL);
        foreach (var player in players)
        {
            Alarms.Want(player.Play(now));
            if (player.ShownSince == now)
            {
                justChanged.Add(player);
            }

            var (pin, shown) = (player.Pin, player.Shown);
            value |= (ulong)shown.Word.Value << pin.Offset;
            unknown |= (ulong)shown.Word.Unknown << pin.Offset;
            strong |= shown.State is DriveState.Data or DriveState.Changing ? pin.Mask : 0;
            weak |= shown.State is DriveState.Turning ? pin.Mask : 0;
        }

        return new(value, unknown, strong, weak);
    }
}
