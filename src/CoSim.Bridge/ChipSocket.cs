using System.Runtime.CompilerServices;
using CoSim.Core;

namespace CoSim.Bridge;

/// <summary>
/// One chip's place in the simulator. A net shows only its resolved value, which holds the chip's own output and that
/// of other chips too. This works out the controller's side of it.
/// </summary>
internal sealed class ChipSocket
{
    private readonly bool hasStrengths;
    private readonly Pin[] outputs;
    private readonly ulong inputs;
    private readonly ulong buses;
    private BusClaims? claims;
    private Pins nets = Pins.Floating;
    private PinChange given;

    /// <summary>The inputs and the bus wires that the chip does not drive, and those on which it has a valid word.</summary>
    private ulong open, data;

    /// <summary>The bus wires whose strong driver is another chip.</summary>
    private ulong anotherChips;

    public ChipSocket(ISession session, int index, bool hasStrengths)
    {
        (Info, this.hasStrengths, given) = (session.Instances[index], hasStrengths, new(index, Pins.Floating));
        outputs = [.. Info.Pins.DrivenLanes()];
        Player = new(
            outputs.Select(lane => (lane, session.Output(index, lane.Index, lane.Lane))),
            hasStrengths ? BusClaims.DelayedWires(Info) : 0);
        (inputs, buses) = (Info.Pins.Wires(PinDirection.Input), Info.Pins.Wires(PinDirection.Inout));
        open = inputs | buses;
        claims = Info.Delays.Count > 0 ? new(Info, hasStrengths) : null;
        CanWait = !Info.IsPrompt && !session.Instances.Any(chip => chip.StopsOnViolation);
    }

    public InstanceInfo Info { get; }

    /// <summary>Its index in the session.</summary>
    public int Chip => given.Instance;

    /// <summary>Whether its samples may wait in the queue: nobody watches it live, and no chip can stop the run.</summary>
    public bool CanWait { get; }

    /// <summary>The pins of the last timestep that has ended.</summary>
    public ref readonly PinChange Given => ref given;

    public OutputPlayer Player { get; }

    public Alarms Alarms { get; } = new();

    /// <summary>Something changed in the timestep that is being held back.</summary>
    public bool IsPending { get; set; }

    /// <summary>
    /// Whether the simulator has only two states and the bench gives no <c>driving</c>, so that the nets' levels are all
    /// that is known.
    /// </summary>
    private bool IsPlain => !hasStrengths && claims is null;

    /// <summary>The pins with the inputs of this timestep, and the buses as the chip last saw them.</summary>
    public Pins WithNewInputs
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => given.Pins.With(inputs, nets);
    }

    /// <summary>
    /// Call it after each wake that changes an output. Returns whether the controller's side may now read differently
    /// though no net has changed: an output that turns off uncovers the controller's level, and a valid word shows
    /// contention.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool FollowOutputs()
    {
        var wasOpen = open;
        (open, data) = (inputs | (buses & ~(Player.Shown.Strong | Player.Shown.Weak)), buses & Player.Data);
        return !IsPlain || open != wasOpen || ((nets.Value | given.Pins.Driven) & buses) != 0;
    }

    /// <summary>
    /// Turns the device's trigger into a test of which samples can wait in the queue. The timestep that is held back,
    /// which the device has not seen, may already meet the trigger. Then no later rise of its clock can wait, or with no
    /// clock no sample at all.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Watch WatchFor(OutputTrigger trigger)
    {
        if (trigger.Clock == 0)
        {
            var calm = Watch.While(trigger.Wires, trigger.Levels);
            return trigger.Wires != 0 && (calm.LetsWait(nets) || !ChangesInputs(given.Pins)) ? calm : default;
        }

        var unarmed = Watch.Until(trigger.Wires, trigger.Levels);
        return unarmed.LetsWait(given.Pins) && unarmed.LetsWait(nets) ? unarmed : Watch.Until(trigger.Clock, trigger.Clock);
    }

    /// <summary>Whether an input differs between these pins and the nets that it last took.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool ChangesInputs(in Pins other) => (nets.Differences(other) & inputs) != 0;

    /// <summary>Takes the nets as they stand.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Sample(in Pins now) => nets = new(now.Value, now.Unknown, now.Driven);

    /// <summary>
    /// Comes before <see cref="Sample"/>. If a bus that changes now shows the word that another chip put out in this very
    /// timestep, that chip is its driver until it changes again. But a controller that was driving the bus already is
    /// passing the word on from another net.
    /// </summary>
    public void AttributeBuses(in Pins now, List<(ChipSocket Chip, Pin Pin, Word Word)> justDriven)
    {
        var changes = nets.Differences(now) & buses;
        foreach (var bus in outputs)
        {
            if ((bus.Mask & changes) != 0 && (bus.Mask & given.Pins.Driven) == 0)
            {
                var (isOwn, isAnothers) = (false, false);
                foreach (var (chip, pin, word) in justDriven)
                {
                    var isShown = pin.Width == bus.Width && word == now[bus];
                    isOwn |= isShown && chip == this && pin == bus;
                    isAnothers |= isShown && chip != this;
                }

                // Chips side by side, as on a SIMM, often read equal words.
                anotherChips = isAnothers && !isOwn ? anotherChips | bus.Mask : anotherChips & ~bus.Mask;
            }
        }
    }

    /// <summary>See <see cref="BusClaims.Yielded"/>.</summary>
    public ulong Yielded() => claims?.Yielded ?? 0;

    /// <summary>See <see cref="BusClaims.Claim"/>.</summary>
    public bool Claim(Pin bus, Word mask) => (claims ??= new(Info, hasStrengths)).Claim(bus, mask);

    /// <summary>Notes the words that the last wake put out at full strength.</summary>
    public void ListDriven(List<(ChipSocket Chip, Pin Pin, Word Word)> justDriven)
    {
        var shown = default(Pins).With(Player.Shown.Strong, new(Player.Shown.Value, Player.Shown.Unknown, 0));
        foreach (var pin in outputs)
        {
            if ((pin.Mask & Player.Changes & Player.Shown.Strong) != 0)
            {
                justDriven.Add((this, pin, shown[pin]));
            }
        }
    }

    /// <summary>Ends the timestep that is held back, and returns whether <see cref="Given"/> has changed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Settle()
    {
        IsPending = false;
        return Settle(nets);
    }

    /// <summary>The same, for a timestep that ends with these nets.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Settle(in Pins last) => IsPlain ? Give(ByLevels(last)) : SettleAny(last);

    private bool SettleAny(in Pins last)
    {
        var seen = hasStrengths ? ByStrengths(last) : ByLevels(last);
        return Give(claims is null ? seen : claims.Amend(seen, given.Pins.Driven, last, Player.Shown, data));
    }

    /// <summary>
    /// The controller's side in a two-state simulator. There the drivers of a net are ORed, and the wrong data of a chip
    /// that is turning off may be among them. So only a valid word that comes back changed proves contention.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Pins ByLevels(in Pins last) => See(last, open, released: 0, driven: inputs | (data & last.Value));

    /// <summary>
    /// The controller's side in a simulator with drive strengths. It shows through the chip's weak X, and where it differs
    /// from a valid word. The chip's strong X hides it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Pins ByStrengths(in Pins last)
    {
        ref readonly var own = ref Player.Shown;
        var controller = last.Driven & ~anotherChips;
        var differences = (last.Value ^ (own.Value & ~own.Unknown)) | (last.Unknown ^ own.Unknown);
        var through = (buses & own.Weak & controller) | (data & differences);
        var (seen, hidden, was) = (open | through, buses & own.Strong & ~data, given.Pins.Driven);
        return See(last, seen, released: was & ~seen & ~hidden, driven: (open & controller) | through | (hidden & was));
    }

    /// <summary>A wire that is not <c>seen</c>, because the chip's output hides it, keeps its level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Pins See(in Pins last, ulong seen, ulong released, ulong driven) => new(
        (last.Value & seen) | (given.Pins.Value & ~(seen | released)),
        (last.Unknown & seen) | (given.Pins.Unknown & ~seen) | released,
        driven);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Give(Pins pins)
    {
        if (pins.Value == given.Pins.Value && pins.Unknown == given.Pins.Unknown && pins.Driven == given.Pins.Driven)
        {
            return false;
        }

        given = new(given.Instance, pins);
        return true;
    }
}
