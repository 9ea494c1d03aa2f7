using CoSim.Core;

namespace CoSim.Devices.Dram;

/// <summary>
/// What one bound of a datasheet's row means to a family: a <see cref="Rule"/> between two events, an output delay, or
/// nothing that can be judged. A part file gives the figure.
/// </summary>
/// <param name="Symbols">The family's name for it, then other makers' names, separated by spaces.</param>
/// <param name="Bound">None stands for both.</param>
/// <param name="Description">For a note, the reason why it is not checked.</param>
internal sealed record Parameter(string Symbols, Bound Bound, string Description)
{
    public string Name { get; } = Symbols.Split(' ')[0];

    /// <summary>
    /// The rule, with no figure yet. Several parameters of one name, such as one for each lane, are one rule.
    /// </summary>
    public Rule? Rule { get; private init; }

    /// <summary>The wires that an access time counts from.</summary>
    public ulong From { get; private init; }

    public bool IsNote { get; private init; }

    public bool IsThreshold { get; private init; }

    /// <summary>Its figure can count clocks.</summary>
    public bool TakesClocks { get; init; }

    /// <summary>A grade can have "none" for its figure.</summary>
    public bool TakesNone { get; init; }

    /// <summary>False if the part lacks the pin or the cycle.</summary>
    public bool Applies { get; private init; } = true;

    /// <summary>
    /// What happens if a part file leaves it out. True: the file is refused. False: it is listed as not checked, unless
    /// the file says that it is complete. Null: nothing.
    /// </summary>
    public bool? IsRequired { get; private init; } = false;

    public static Parameter Min(
        string symbols, string description, TimingEvent from, TimingEvent to, Harm? harm = null,
        During during = During.None, string? says = null) => new(symbols, Bound.Min, description)
        {
            Rule = Rule.Min("", description, from, to, [], harm, during == During.None ? null : new((ulong)during), says),
        };

    public static Parameter Max(
        string symbols, string description, TimingEvent from, TimingEvent to, Harm? harm = null,
        During during = During.None, string? says = null) =>
        Min(symbols, description, from, to, harm, during, says) with { Bound = Bound.Max };

    /// <summary>
    /// A set-up time. If its figure is zero, a late signal breaks the hold time instead, and that rule corrupts the data.
    /// </summary>
    public static Parameter SetUp(
        string symbols, string description, TimingEvent from, TimingEvent to, Harm? harm = null,
        During during = During.None) =>
        Min(symbols, description, from, to, harm, during).With(rule => rule with { IsSetUp = true });

    /// <summary>A maximum that is no span between two events. The device measures it.</summary>
    public static Parameter Measured(string symbols, string description, Harm harm, RequiredPins needs) =>
        new(symbols, Bound.Max, description) { Rule = new("", description) { Harm = harm, Requires = needs } };

    /// <summary>A limit that the device measures itself. It also chooses each time what a violation corrupts.</summary>
    public static Parameter Measured(string symbols, Bound bound, string description) =>
        new(symbols, bound, description) { Rule = new("", description) };

    /// <summary>The greatest delay of an output.</summary>
    public static Parameter Latest(string symbols, string description) => new(symbols, Bound.Max, description);

    /// <summary>An access time, which counts from an edge of these wires.</summary>
    public static Parameter Latest(string symbols, string description, ulong from) =>
        Latest(symbols, description) with { From = from };

    /// <summary>The least delay of an output. Without a figure it is zero, which assumes nothing.</summary>
    public static Parameter Soonest(string symbols, string description) =>
        new Parameter(symbols, Bound.Min, description).Optional();

    /// <summary>An output keeps its data for the minimum, and is high-Z after the maximum.</summary>
    public static Parameter[] TurnOff(string symbols, string edge) =>
        [Soonest(symbols, $"data hold from {edge}"), Latest(symbols, $"high-Z from {edge}").Required()];

    public static Parameter Threshold(string symbols, string description) =>
        new(symbols, Bound.Min, description) { IsThreshold = true };

    public static Parameter Note(string symbols, string reason, Bound bound = Bound.None) =>
        new(symbols, bound, reason) { IsNote = true, IsRequired = null };

    public static IEnumerable<Parameter> If(bool applies, params IEnumerable<Parameter> rows) =>
        applies ? rows : rows.Select(row => row with { Applies = false });

    /// <summary>Marks a rule of one of the <see cref="CycleKinds"/>, which its message then names.</summary>
    public Parameter In(string? kind) => With(rule => rule with { CycleKind = kind });

    /// <summary>Marks a rule of bus turnaround, which needs to see when the controller takes or releases the bus.</summary>
    public Parameter Turnaround() => With(rule => rule with { IsTurnaround = true });

    /// <summary>Marks a row that a datasheet may leave out, because another row then covers its span.</summary>
    public Parameter Optional() => this with { IsRequired = null };

    public Parameter Required() => this with { IsRequired = true };

    private Parameter With(Func<Rule, Rule> change) => this with { Rule = change(Rule!) };
}
