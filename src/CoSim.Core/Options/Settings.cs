using System.Globalization;

namespace CoSim.Core;

/// <summary>The grade and option values of one instance.</summary>
public sealed class Settings
{
    private readonly IReadOnlyList<Option> options;
    private readonly Dictionary<string, string> values;
    private readonly HashSet<string> waived = new(StringComparer.OrdinalIgnoreCase);
    private readonly LimitOverrides limits;

    internal Settings(string instance, Part part, bool seesTurnaround)
    {
        (Instance, Part, SeesTurnaround) = (instance, part, seesTurnaround);
        (options, limits, BoardDelays) = (CommonOptions.And(part), new(part), new(part.Pins));
        values = options.ToDictionary(option => option.Name, option => option.Default);
    }

    internal string Instance { get; }

    /// <summary>The part that this is an instance of.</summary>
    [Experimental(Unsettled.Id)]
    public Part Part { get; }

    /// <summary>Whether <see cref="Pins.Driven"/> shows every time that the controller takes or releases a bus.</summary>
    internal bool SeesTurnaround { get; }

    /// <summary>How much of the chip's life the run shows.</summary>
    [Experimental(Unsettled.Id)]
    public Capture Capture { get; internal set; } = Capture.Simulation;

    /// <summary>As the part spells it. Null for a part that has no grades.</summary>
    public string? GradeName =>
        Part.GradeNames.FirstOrDefault(name => name.Equals(values[CommonOptions.Grade], StringComparison.OrdinalIgnoreCase));

    /// <summary>Null also for a grade whose name is no number.</summary>
    public int? Grade => Core.Grade.Of(GradeName)?.Number;

    /// <summary>The place of this instance's grade among the part's grades.</summary>
    [Experimental(Unsettled.Id)]
    public int GradeIndex => Part.GradeNames.TakeWhile(name => name != GradeName).Count();

    public bool SkipsPowerUp => this[CommonOptions.PowerUp] == "skip" || !Capture.IsFromPowerUp;

    internal bool Corrupt => this[CommonOptions.Corrupt] == "on";

    internal bool StopsOnViolation => this[CommonOptions.OnViolation] == "stop";

    public string this[Option option] => values[option.Name];

    internal bool IsStrict => options.Contains(CommonOptions.Strict) && this[CommonOptions.Strict] == "on";

    /// <summary>The period that the option <c>clock=</c> gives.</summary>
    internal Time? Clock =>
        options.Contains(CommonOptions.Clock) && Time.ParseNanoseconds(this[CommonOptions.Clock]) is { } ns
            ? Time.Ns((double)ns)
            : null;

    internal bool LogsCycles => this[CommonOptions.Log] == "cycles";

    internal bool HasMarkers => this[CommonOptions.Markers] == "on";

    /// <summary>How much every limit is tightened, and each end of a data window moved in.</summary>
    [Experimental(Unsettled.Id)]
    public Time Margin => Time.Ns(double.Parse(this[CommonOptions.Margin], CultureInfo.InvariantCulture));

    /// <summary>
    /// An output delay with the margin applied: data comes later and ends sooner, but never before the edge that causes
    /// it.
    /// </summary>
    public Time this[Delay delay] => delay.IsThreshold ? Figure(delay)
        : delay.Bound == Bound.Max ? Figure(delay) + Margin
        : Time.Max(Time.Zero, Figure(delay) - Margin);

    /// <summary>An access time by its name, with the margin.</summary>
    [Experimental(Unsettled.Id)]
    public AccessTime AccessTime(Delay delay) => new(this[delay], Part.Delays.ToList().IndexOf(delay) + 1);

    /// <summary>The limit with the margin. Null where the rule is no span of time, or has no figure.</summary>
    [Experimental(Unsettled.Id)]
    public Time? this[Rule rule] =>
        rule.TakesNoMargin ? Figure(rule) : rule.Bound == Bound.Max ? Figure(rule) - Margin : Figure(rule) + Margin;

    /// <summary>What the option <c>limit=</c> has replaced.</summary>
    internal IReadOnlyList<ReplacedLimit> Replaced => limits.List(OfGrade);

    internal BoardDelays BoardDelays { get; }

    /// <summary>Why the options cannot all hold, or null.</summary>
    internal string? Contradiction => limits.Contradiction(OfGrade) ?? BoardDelays.Contradiction;

    /// <summary>When the power-up pause is over. With <c>power_up=skip</c>, that is the start of the run.</summary>
    [Experimental(Unsettled.Id)]
    public Time EndOfPause(Time pause) => Capture.Start + (SkipsPowerUp ? Time.Zero : pause);

    public long Number(Option option) => long.Parse(this[option], CultureInfo.InvariantCulture);

    internal string[] Items(Option list) => this[list] == Option.None ? [] : this[list].Split(',');

    internal bool IsWaived(Rule rule) => waived.Contains(rule.Name) || rule.Aliases.Any(waived.Contains);

    /// <summary>False where this grade has no figure for it.</summary>
    [Experimental(Unsettled.Id)]
    public bool Has(Delay delay) => (limits[delay.Symbol, delay.Bound] ?? OfGrade(delay.Times)) is not null;

    internal bool IsReplaced(Rule rule) => limits[rule.Name, rule.Bound] is not null;

    /// <summary>Applies an entry and returns null, or returns why it cannot.</summary>
    internal string? TrySet(OptionEntry entry)
    {
        if (options.FirstOrDefault(option => entry.Is(option.Name)) is not { } option)
        {
            return $"{Part.Name} has no option '{entry.Name}'. Valid options: {string.Join(", ", values.Keys)}.";
        }

        if (option == CommonOptions.Limit)
        {
            return limits.TrySet(entry.Value);
        }

        if (option == CommonOptions.Delay)
        {
            return BoardDelays.TrySet(entry.Value);
        }

        var typed = entry.Is(CommonOptions.Waive) ? entry.Value : entry.Whole;
        var value = typed.ToLowerInvariant();
        if (!option.Accepts(value))
        {
            return $"'{typed}' is not a valid {option.Name} value for {Part.Name}. Valid values: {option.Values}.";
        }

        if (entry.Is(CommonOptions.Waive))
        {
            waived.Add(value);
        }

        values[option.Name] = option.IsList && value != Option.None ? string.Join(',', [.. Items(option), value]) : value;
        return null;
    }

    private Time Figure(Delay delay) => limits[delay.Symbol, delay.Bound] ?? OfGrade(delay.Times)!.Value;

    private Time? Figure(Rule rule) => limits[rule.Name, rule.Bound] ?? OfGrade(rule.Limits);

    /// <summary>Picks this instance's column of a table row. A row with one value holds for every grade.</summary>
    private Time? OfGrade(IReadOnlyList<Time> row) => row switch
    {
        [] => null,
        _ => row[row.Count == 1 ? 0 : GradeIndex] is var figure && figure != Time.Never ? figure : null,
    };
}
