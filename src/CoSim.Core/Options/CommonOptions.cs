using System.Globalization;

namespace CoSim.Core;

/// <summary>The options that every part has.</summary>
internal static class CommonOptions
{
    public const string Grade = "grade";
    public const string Waive = "waive";

    /// <summary>
    /// The warning about a capture that ends in the middle of a line. It belongs to the run, not to a part.
    /// </summary>
    public const string CutOff = "cut-off";

    /// <summary>The run's warning about a capture whose channels may have been mislabelled by its converter.</summary>
    public const string ChannelOrder = "channel-order";

    /// <summary>The run's warning about an error that the simulator printed and then ignored.</summary>
    public const string SimulatorError = "simulator-error";

    /// <summary>The warning about a hex image that looks like <c>$readmemb</c> data. It belongs to no part.</summary>
    public const string BinaryText = "binary-text";

    private const int MaxMarginNs = 1000;

    public static Option PowerUp { get; } =
        Option.Choice("power_up", "skip starts as if the power-up wait and cycles were done", "check", "skip");

    public static Option Init { get; } = Option.Choice("init", "memory contents at the start", "unknown", "zero", "random");

    public static Option Seed { get; } = Option.Number("seed", "fixes everything random", long.MaxValue, fallback: 1);

    public static Option Corrupt { get; } =
        Option.Choice("corrupt", "off reports violations but leaves the data intact", "on", "off");

    public static Option OnViolation { get; } =
        Option.Choice("on_violation", "stop ends the run at the first violation", "continue", "stop");

    public static Option Lookahead { get; } =
        Option.Choice("lookahead", "off asks the server about every timestep, with the same results", "on", "off");

    public static Option Margin { get; } = new(
        "margin", "nanoseconds by which every limit is tightened and every data window narrowed", "0",
        $"0 to {MaxMarginNs}, in ns with no unit",
        text => decimal.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var ns)
            && ns <= MaxMarginNs);

    public static Option Clock { get; } = new(
        "clock", "the controller's clock period, so that slack is also given in clocks", Option.None,
        "1 ps to 1 ms, in ns or with a unit",
        text => text == Option.None || Time.ParseNanoseconds(text) is >= 0.001m and <= 1_000_000);

    public static Option Log { get; } = Option.Choice("log", "cycles prints a line for each cycle", "off", "cycles");

    public static Option Markers { get; } =
        Option.Choice("markers", "on shows the cycle's name and each violation as signals", "off", "on");

    public static Option Strict { get; } =
        Option.Choice("strict", "on also fails a run with a warning, with no check, or with no $finish", "off", "on");

    /// <summary>Its items are judged by <see cref="LimitOverrides"/>, which knows the part's symbols.</summary>
    public static Option Limit { get; } = new(
        "limit", "replaces limits or delays: tRP:45,tRAS.max:10us", Option.None, "SYMBOL:TIME, separated by commas",
        _ => true);

    /// <summary>Its items are judged by <see cref="BoardDelays"/>, which knows the part's pins.</summary>
    public static Option Delay { get; } = new(
        "delay", "nanoseconds between the controller and each pin: a:3,dq:2,*:1", Option.None,
        "PIN:TIME, separated by commas", _ => true);

    /// <summary>
    /// All the options of a part, the common ones first. If a part's own option has the name of a common one that was
    /// added after CoSim 0.2.0, the part's is used, so that older plugins still work.
    /// </summary>
    public static IReadOnlyList<Option> And(Part part) =>
    [
        .. GradeOf(part), PowerUp, Init, Seed, Corrupt, WaiveOf(part), OnViolation, Margin, Log, Markers, Lookahead,
        .. new[] { Strict, Limit, Delay, Clock }.ExceptBy(part.Options.Select(own => own.Name), option => option.Name),
        .. part.Options,
    ];

    private static Option[] GradeOf(Part part)
    {
        const string Meaning = "speed grade, in place of the GRADE parameter";
        var grades = part.GradeNames;
        bool IsGrade(string name) => grades.Contains(name, StringComparer.OrdinalIgnoreCase);
        return grades.Count == 0 ? [] : [new(Grade, Meaning, grades[^1], string.Join(", ", grades), IsGrade)];
    }

    private static Option WaiveOf(Part part)
    {
        string[] names = [.. ReadRules.After(part).Select(rule => rule.Name).Distinct()];
        return new(
            Waive, "rules, separated by commas, that neither fail the run nor corrupt data", "", string.Join(", ", names),
            name => name is CutOff or ChannelOrder or SimulatorError or BinaryText
                || names.Concat(part.Rules.SelectMany(rule => rule.Aliases))
                    .Contains(name, StringComparer.OrdinalIgnoreCase));
    }
}
