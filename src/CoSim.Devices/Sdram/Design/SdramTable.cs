using CoSim.Core;
using CoSim.Devices.Dram;

namespace CoSim.Devices.Sdram;

/// <summary>The rows of an SDRAM's AC table, under Micron's symbols and then other makers'.</summary>
internal sealed class SdramTable
{
    /// <summary>Where a datasheet lacks the row on the left, the one on the right covers it.</summary>
    private static readonly Dictionary<string, string> Covers = new()
    {
        ["tCMS"] = "tIS",
        ["tAS"] = "tIS",
        ["tCKS"] = "tIS",
        ["tDS"] = "tIS",
        ["tCMH"] = "tIH",
        ["tAH"] = "tIH",
        ["tCKH"] = "tIH",
        ["tDH"] = "tIH",
        ["tRFC"] = "tRC",
        ["tHZ2"] = "tHZ",
        ["tHZ3"] = "tHZ",
        ["tOH2"] = "tOH",
        ["tOH3"] = "tOH",
    };

    private readonly Parameter[] parameters;

    public SdramTable(Datasheet sheet, Pin clk)
    {
        bool IsCovered(Parameter row) => Covers.TryGetValue(row.Name, out var cover) && sheet.Gives(cover, row.Bound);
        parameters = [.. Parameters(sheet, clk).Select(row => IsCovered(row) ? row.Optional() : row)];
        Figures = new(sheet, parameters);
        RefuseHiddenRows(sheet);
        var untimed = sheet.Grades.Where((_, grade) => !HasLatency(2, grade) && !HasLatency(3, grade));
        if (untimed.FirstOrDefault() is { } name)
        {
            throw sheet.Error("timing", $"grade {name} has no CAS latency. Give it tAC2 and tHZ2, or tAC3 and tHZ3.");
        }
    }

    public Figures Figures { get; }

    /// <summary>The rules, each with the other makers' symbols for it as aliases.</summary>
    public IEnumerable<Rule> Rules => Figures.Rules.Select(rule => rule with { Aliases = [.. AliasesOf(rule)] });

    /// <summary>Null if the part has no such row.</summary>
    public Rule? RuleOf(string name, Bound bound = Bound.Min) =>
        Figures.RuleOf(name, bound) ?? (Covers.TryGetValue(name, out var cover) ? Figures.RuleOf(cover, bound) : null);

    public Delay? DelayOf(string name, Bound bound) =>
        Figures[name, bound] ?? (Covers.TryGetValue(name, out var cover) ? Figures[cover, bound] : null);

    /// <summary>For a limit such as "1 clock + 7 ns", the number of clocks.</summary>
    public int ClocksOf(string name, int grade) =>
        Figures.ClocksOf(Figures.RuleOf(name, Bound.Min) is null ? Covers.GetValueOrDefault(name, name) : name)?[grade] ?? 0;

    public bool HasLatency(int latency, int grade) =>
        ((string[])[$"tAC{latency}", $"tHZ{latency}"]).All(
            name => DelayOf(name, Bound.Max) is { } delay && delay.Times[grade] != Time.Never);

    /// <summary>
    /// Refuses a general row, such as tIS, in a file whose base has the specific rows, such as tAS. Those would be used,
    /// and the new figure silently ignored.
    /// </summary>
    private static void RefuseHiddenRows(Datasheet sheet)
    {
        foreach (var row in sheet.Timing.Where(row => row.NotChecked is null && !row.Is("tRC")))
        {
            var hiding = sheet.Timing.Where(other => other.NotChecked is null && other.Depth > row.Depth
                && Covers.Any(cover => other.Is(cover.Key) && row.Is(cover.Value)));
            if (string.Join(", ", hiding.Select(other => other.Symbol)) is { Length: > 0 } symbols)
            {
                throw row.Error($"{row.Symbol} would not replace the base's {symbols}. Give your figure for each of those.");
            }
        }
    }

    private static Parameter Min(string symbols, string description) => Parameter.Measured(symbols, Bound.Min, description);

    private static Parameter Max(string symbols, string description) => Parameter.Measured(symbols, Bound.Max, description);

    private static Parameter Spacing(string symbols, string description) =>
        Min(symbols, description) with { TakesClocks = true };

    private static IEnumerable<Parameter> AtLatency(int latency, Pin clk) => ((Parameter[])
    [
        Min($"tCK{latency}", $"clock period at CAS latency {latency}"),
        Max($"tCK{latency}", $"clock period at CAS latency {latency}, while CKE is high").Optional(),
        Parameter.Latest($"tAC{latency}", $"data valid from the clock at CAS latency {latency}", clk.Mask).Optional(),
        Parameter.Latest($"tHZ{latency}", $"high-Z from the clock at CAS latency {latency}").Optional(),
        Parameter.Soonest($"tOH{latency}", $"data hold from the clock at CAS latency {latency}"),
    ]).Select(row => row with { TakesNone = true });

    private static Parameter[] Parameters(Datasheet sheet, Pin clk) =>
    [
        .. AtLatency(2, clk),
        .. AtLatency(3, clk),
        Min("tCH", "clock high time"),
        Min("tCL", "clock low time"),

        Min("tCMS", "set-up of CS, RAS, CAS, WE and DQM"),
        Min("tCMH", "hold of CS, RAS, CAS, WE and DQM"),
        Min("tAS", "address set-up"),
        Min("tAH", "address hold"),
        Min("tCKS", "CKE set-up"),
        Min("tCKH", "CKE hold"),
        Min("tDS", "write data set-up"),
        Min("tDH", "write data hold"),
        Min("tIS", "set-up of every input").Optional(),
        Min("tIH", "hold of every input").Optional(),

        Spacing("tRCD", "ACTIVE to READ or WRITE in one bank"),
        Spacing("tRAS", "ACTIVE to precharge in one bank"),
        Max("tRAS", "time for which a row is open"),
        Spacing("tRP", "precharge to ACTIVE, refresh or LOAD MODE REGISTER"),
        Spacing("tRC", "ACTIVE to ACTIVE in one bank"),
        Spacing("tRRD", "ACTIVE to ACTIVE in another bank"),
        Spacing("tWR tDPL tRDL", "last word written to PRECHARGE"),
        .. Parameter.If(
            !sheet.Timing.Any(row => row is { Symbol: "tDAL", NotChecked: not null }),
            Spacing("tDAL", "last word of a WRITE with auto precharge to ACTIVE or refresh").Optional()),
        Parameter.Threshold("tWRA", "last word of a WRITE to its auto precharge").Optional() with { TakesClocks = true },
        Spacing("read-to-write", "last word on DQ of a READ to a WRITE").Optional(),
        Spacing("tRFC", "AUTO REFRESH to any command"),
        Spacing("tMRD tRSC", "LOAD MODE REGISTER to any command"),
        Spacing("tXSR", "CKE rising out of self refresh to any command"),
        Spacing("tXSR-clocks", "first clock out of self refresh to any command").Optional(),
        Max(Retention.Symbol, "time between refreshes of a row"),

        Parameter.Soonest("tLZ", "low-Z from the clock"),
        Parameter.Soonest("tOH", "data hold from the clock"),
        Parameter.Latest("tHZ", "high-Z from the clock").Optional(),
        Parameter.Note("tT", "edges take no time in a simulation"),
    ];

    private IEnumerable<string> AliasesOf(Rule rule) => parameters
        .Where(row => row.Rule is not null && RuleOf(row.Name, row.Bound)?.Name == rule.Name)
        .SelectMany(row => row.Name is "tCK2" or "tCK3" ? [row.Name, "tCK"] : row.Symbols.Split(' '))
        .Distinct().Except([rule.Name]);
}
