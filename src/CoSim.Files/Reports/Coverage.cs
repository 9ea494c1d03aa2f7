using CoSim.Core;

namespace CoSim.Files;

/// <summary>
/// Which of a part's limits were checked, and which of its cycle types ran, on at least one of some chips. A rule with
/// no bound is left out: most of those count nothing until they are broken, so a good bench could not cover them.
/// </summary>
internal sealed class Coverage
{
    public Coverage(IReadOnlyList<DeviceReport> chips)
    {
        Part = chips[0].Part;
        var rules = chips.SelectMany(chip => chip.Rules).GroupBy(ReportWords.Limit).ToList();
        var limits = rules.Where(rule => rule.First().Bound != Bound.None).ToList();
        var cycles = chips.SelectMany(chip => chip.Cycles).GroupBy(cycle => cycle.Name).ToList();
        var missed = limits.Where(limit => !limit.Any(rule => rule.Checked > 0 && rule.NotChecked is null)).ToList();
        static bool IsHidden(IEnumerable<RuleReport> reports) => reports.All(rule => rule.NotChecked is not null);

        Limits = new(limits.Count - missed.Count, limits.Count);
        IdleLimits = [.. missed.Where(limit => !IsHidden(limit)).Select(limit => limit.Key)];
        NotChecked = rules.Where(IsHidden).ToLookup(rule => rule.First().NotChecked!, rule => rule.Key);
        IdleCycles = [.. cycles.Where(type => type.All(cycle => cycle.Count == 0)).Select(type => type.Key)];
        Cycles = new(cycles.Count - IdleCycles.Count, cycles.Count);
    }

    public string Part { get; }

    public Share Limits { get; }

    public Share Cycles { get; }

    public Share Whole => Limits + Cycles;

    /// <summary>The limits that could have been checked, and never were.</summary>
    public IReadOnlyList<string> IdleLimits { get; }

    public IReadOnlyList<string> IdleCycles { get; }

    /// <summary>The rules that no run could observe, by the reason.</summary>
    public ILookup<string, string> NotChecked { get; }

    /// <summary>What is missing, each list under its heading.</summary>
    public IEnumerable<(string Heading, IReadOnlyList<string> Names)> Holes =>
        new (string, IReadOnlyList<string> Names)[]
            {
                ("Limits never exercised", IdleLimits), ("Cycle types never exercised", IdleCycles),
            }
            .Concat(NotChecked.Select(reason => ($"Not checked ({reason.Key})", (IReadOnlyList<string>)[.. reason])))
            .Where(hole => hole.Item2.Count > 0);

    public static List<Coverage> ByPart(RunReport report) =>
        [.. report.Devices.GroupBy(device => device.Part).Select(chips => new Coverage([.. chips]))];

    public static Share Of(RunReport report) => ByPart(report).Aggregate(default(Share), (sum, part) => sum + part.Whole);

    public override string ToString() => Whole.Total == 0
        ? "nothing was counted"
        : $"{Whole}, {Limits.Part} of {Limits.Total} limits"
            + (Cycles.Total == 0 ? "" : $" and {Cycles.Part} of {Cycles.Total} cycle types");
}
