using System.Globalization;

namespace CoSim.Core;

/// <summary>The grade and option values of one instance.</summary>
public sealed class Settings
{
    private readonly IReadOnlyList<Option> options;
    private readonly Dictionary<string, string> values;
    private readonly HashSet<string> waived = new(StringComparer.OrdinalIgnoreCase);

    internal Settings(string instance, Part part, bool seesHandOver)
    {
        (Instance, Part, SeesHandOver) = (instance, part, seesHandOver);
        options = CommonOptions.And(part);
        values = options.ToDictionary(option => option.Name, option => option.Default);
    }

    internal string Instance { get; }

    internal Part Part { get; }

    /// <summary>Whether <see cref="Pins.Driven"/> shows every time that the controller takes or releases a bus.</summary>
    internal bool SeesHandOver { get; }

    internal Capture Capture { get; set; } = Capture.Simulation;

    /// <summary>As the part spells it. Null for a part that has no grades.</summary>
    public string? GradeName =>
        Part.GradeNames.FirstOrDefault(name => name.Equals(values[CommonOptions.Grade], StringComparison.OrdinalIgnoreCase));

    /// <summary>Null also for a grade whose name is no number.</summary>
    public int? Grade => Core.GradeName.Number(GradeName);

    public bool SkipsPowerUp => this[CommonOptions.PowerUp] == "skip" || !Capture.IsFromPowerUp;

    internal bool Corrupt => this[CommonOptions.Corrupt] == "on";

    internal bool StopsOnViolation => this[CommonOptions.OnViolation] == "stop";

    public string this[Option option] => values[option.Name];

    internal bool IsStrict => options.Contains(CommonOptions.Strict) && this[CommonOptions.Strict] == "on";

    internal bool LogsCycles => this[CommonOptions.Log] == "cycles";

    internal bool HasMarkers => this[CommonOptions.Markers] == "on";

    /// <summary>How much every limit is tightened, and each end of a data window moved in.</summary>
    internal Time Margin => Time.Ns(double.Parse(this[CommonOptions.Margin], CultureInfo.InvariantCulture));

    /// <summary>With the margin, an output comes later and goes sooner, but never before the edge that causes it.</summary>
    public Time this[Delay delay] => delay.IsThreshold ? OfGrade(delay.Times)
        : delay.Bound == Bound.Max ? OfGrade(delay.Times) + Margin
        : Time.Max(Time.Zero, OfGrade(delay.Times) - Margin);

    /// <summary>The limit with the margin. Null where the rule is no span of time, or has no figure.</summary>
    internal Time? this[Rule rule] => rule.Limits.Count == 0 ? null
        : rule.Bound == Bound.Max ? OfGrade(rule.Limits) - Margin
        : OfGrade(rule.Limits) + Margin;

    public long Number(Option option) => long.Parse(this[option], CultureInfo.InvariantCulture);

    internal string[] Items(Option list) => this[list] == Option.None ? [] : this[list].Split(',');

    internal bool IsWaived(Rule rule) => waived.Contains(rule.Name);

    /// <summary>Picks this instance's column of a table row. A row with one value holds for every grade.</summary>
    internal Time OfGrade(IReadOnlyList<Time> row) =>
        row.Count == 1 ? row[0] : row[Part.GradeNames.TakeWhile(name => name != GradeName).Count()];

    /// <summary>Applies an entry and returns null, or returns why it cannot.</summary>
    internal string? TrySet(OptionEntry entry)
    {
        var value = entry.Value.ToLowerInvariant();
        if (options.FirstOrDefault(option => entry.Is(option.Name)) is not { } option)
        {
            return $"{Part.Name} has no option '{entry.Name}'. Valid options: {string.Join(", ", values.Keys)}.";
        }

        if (!option.Accepts(value))
        {
            return $"'{entry.Value}' is not a valid {option.Name} value for {Part.Name}. Valid values: {option.Values}.";
        }

        if (entry.Is(CommonOptions.Waive))
        {
            waived.Add(value);
        }

        values[option.Name] = option.IsList && value != Option.None ? string.Join(',', [.. Items(option), value]) : value;
        return null;
    }
}
