using CoSim.Core;

namespace CoSim.Devices.Vram;

/// <summary>What every block of one chip shares.</summary>
internal sealed class Die
{
    /// <summary>When each address wire last changed, if that was before <see cref="lastChange"/>.</summary>
    private readonly Time[] addressChanged;
    private (uint Wires, Time Time) lastChange;

    public Die(VramDesign design, DeviceContext context)
    {
        (Design, Pins, Context, Timing) = (design, design.Pins, context, context.Timing);
        Capture = context.Settings.Capture;
        var initial = new InitialContents(context.Settings);
        var refresh = Check(context.Settings.Part.Rules.First(rule => rule.Name == Retention.Symbol));
        UnknownInput = Check(Rule.UnknownInput);
        Provenance = new(context.Findings);
        PowerUp = new(design.PowerUp, Check(Rules.PowerUp), context.Settings.SkipsPowerUp, Capture);
        Cells = new(design.Rows, design.Columns, initial, CellFaults.Of(design.Faults, context.Settings));
        WeakRows = WeakRows.Of(Cells, design.Faults.WeakRows(context.Settings));

        // No controller can refresh during the power-up pause, so init= contents start to age when it ends.
        Retention = new(design.Rows, Cells, Provenance, refresh, initial.IsKnown ? PowerUp.PauseEnd : null, Capture)
        {
            HoldsUnseenData = Capture.Lacks(Pins.Dq.Mask),
        };
        RefreshRate = new(design.Rows, Retention, Check(Rules.RefreshRate), Capture);
        Habits = new(this);
        addressChanged = [.. Enumerable.Repeat(Capture.Start, Pins.Address.Width)];
    }

    public VramDesign Design { get; }

    public RamPins Pins { get; }

    public DeviceContext Context { get; }

    public Capture Capture { get; }

    public TimingChecker Timing { get; }

    public Check UnknownInput { get; }

    public Provenance Provenance { get; }

    public PowerUp PowerUp { get; }

    public CellArray Cells { get; }

    public WeakRows? WeakRows { get; }

    public Retention Retention { get; }

    public RefreshRate RefreshRate { get; }

    public PlainDramHabits Habits { get; }

    /// <summary>This grade's figure. A row that the datasheet lacks is zero.</summary>
    public Time this[Delay? delay] => delay is null ? Time.Zero : Context.Settings[delay];

    public Check Check(Rule rule) => Context.Findings.For(rule);

    /// <summary>Breaks the rule on unknown inputs. See <see cref="Provenance.Blame"/>.</summary>
    public Origin? BlameInput(Time now, string what, string consequence) =>
        Provenance.Blame(UnknownInput, now, what, consequence);

    public void AddressChanged(Time now, uint wires)
    {
        for (var rest = lastChange.Wires & ~wires; rest != 0; rest &= rest - 1)
        {
            addressChanged[uint.TrailingZeroCount(rest)] = lastChange.Time;
        }

        lastChange = (wires, now);
    }

    /// <summary>The last change on some address wires. Those that a cycle ignores are not timed.</summary>
    public Time AddressValid(uint wires)
    {
        if ((wires & lastChange.Wires) != 0)
        {
            return lastChange.Time;
        }

        var valid = Capture.Start;
        for (; wires != 0; wires &= wires - 1)
        {
            valid = Time.Max(valid, addressChanged[uint.TrailingZeroCount(wires)]);
        }

        return valid;
    }

    public Word Address(in Pins pins, uint wires) => default(Word).With(wires, pins[Pins.Address]);
}
