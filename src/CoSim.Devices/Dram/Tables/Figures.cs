using CoSim.Core;

namespace CoSim.Devices.Dram;

/// <summary>
/// A part file's timing table, joined to the family's <see cref="Parameter"/>s. Rules keep the order of the file, so if
/// one edge breaks several, they are reported in that order.
/// </summary>
internal sealed class Figures
{
    private const string DoesNotApply = "this part has no pin or cycle that it applies to";

    /// <summary>The keys of a part file that can add rules which the part it is based on does not have.</summary>
    private static readonly string[] Features = ["family", "page_mode", "cbr", "data_pins", "output_enable", "serial_port"];

    private readonly Dictionary<string, string> spellings = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, List<Parameter>> bySymbol = [];
    private readonly Dictionary<(string Name, Bound Bound), Delay> delays = [];
    private readonly Dictionary<(string Name, Bound Bound), Rule> rules = [];
    private readonly Dictionary<string, IReadOnlyList<int>> clocks = [];
    private readonly HashSet<(string Name, Bound Bound)> given = [];

    /// <summary>The symbols to which the file gives another meaning with <c>as</c>. They lose their usual one.</summary>
    private readonly string[] borrowed;

    public Figures(Datasheet sheet, Parameter[] parameters)
    {
        borrowed = [.. sheet.Timing.Where(row => row.As is not null).Select(row => row.Symbol)];
        foreach (var parameter in parameters)
        {
            foreach (var symbol in parameter.Symbols.Split(' '))
            {
                spellings[symbol] = symbol;
                (bySymbol.GetValueOrDefault(symbol) ?? (bySymbol[symbol] = [])).Add(parameter);
            }
        }

        var rows = sheet.Timing.Select(row => (Row: row, Meanings: Find(row))).ToList();
        foreach (var (row, meanings) in rows)
        {
            // A part file can replace a row of its base under another maker's symbol for it.
            var twin = rows.Find(other =>
                other.Meanings[0].Name == meanings[0].Name && other.Row.Depth <= row.Depth && other.Row != row).Row;
            if (twin?.Depth == row.Depth)
            {
                throw row.Error($"{row.Symbol} and {twin.Symbol} are two names of one row. Give one of them.");
            }

            if (twin is null || (twin.NotChecked ?? row.NotChecked) is null)
            {
                var (min, max) = (twin?.Min is null ? row.Min : null, twin?.Max is null ? row.Max : null);
                Add(row with { Min = min, Max = max }, meanings);
            }
        }

        AddMissing(sheet, parameters);
        RefuseSlowestFirst(sheet, "tRAC", delays.GetValueOrDefault(("tRAC", Bound.Max))?.Times);
        RefuseSlowestFirst(sheet, "tCK3", RuleOf("tCK3", Bound.Min)?.Limits);
    }

    public List<Rule> Rules { get; } = [];

    public List<Delay> Delays { get; } = [];

    public List<UncheckedRow> Unchecked { get; } = [];

    /// <summary>A delay, by the family's own symbol for it. Null if the part has no such figure.</summary>
    public Delay? this[string name, Bound bound] =>
        bySymbol.ContainsKey(name) ? delays.GetValueOrDefault((name, bound)) : throw new ArgumentException(name);

    /// <summary>A rule, by the family's own symbol for it. Null if the row is optional and the part lacks it.</summary>
    public Rule? RuleOf(string name, Bound bound) => rules.GetValueOrDefault((name, bound));

    /// <summary>For a limit such as "1 clock + 7 ns", the clocks of each grade. Null if the row counts no clocks.</summary>
    public IReadOnlyList<int>? ClocksOf(string name) => clocks.GetValueOrDefault(name);

    /// <summary>An instance's delay, or zero if the part has no such figure.</summary>
    public Time Min(string name, Settings settings) => this[name, Bound.Min] is { } delay ? settings[delay] : Time.Zero;

    public Time Max(string name, Settings settings) => this[name, Bound.Max] is { } delay ? settings[delay] : Time.Zero;

    public AccessTime Access(string name, Settings settings) =>
        this[name, Bound.Max] is { } delay ? settings.AccessTime(delay) : default;

    public (Time Hold, Time Off) TurnOff(string name, Settings settings) => (Min(name, settings), Max(name, settings));

    /// <summary>The family's name for a row of the part's table.</summary>
    public string NameOf(TimingRow row) => Find(row)[0].Name;

    private static string Word(Bound bound) => bound == Bound.Min ? "min" : "max";

    private static string Count(IReadOnlyList<int> counts) => counts.Distinct().ToList() is [var only]
        ? $"{only} clock{(only == 1 ? "" : "s")}"
        : $"{string.Join(", ", counts)} clocks, by grade";

    /// <summary>
    /// Refuses grades that are listed slowest first, because the default grade and a sweep depend on the order. Equal
    /// figures are not taken as a sign of that.
    /// </summary>
    private static void RefuseSlowestFirst(Datasheet sheet, string symbol, IReadOnlyList<Time>? times)
    {
        if (times is [var first, _, ..] && first != Time.Never
            && times.Zip(times.Skip(1)).All(one => one.Second < one.First))
        {
            throw sheet.Error(
                "grades", $"the grades are listed slowest first, since {symbol} falls from {first} to {times[^1]}. "
                + "List them fastest first, here and in each row of figures.");
        }
    }

    private List<Parameter> Find(TimingRow row)
    {
        if (spellings.TryGetValue(row.As ?? row.Symbol, out var symbol))
        {
            return bySymbol[symbol];
        }

        var valid = bySymbol.Where(one => one.Value.Exists(meaning => meaning.Applies)).Select(one => one.Key)
            .Order(StringComparer.OrdinalIgnoreCase);
        return row is { NotChecked: { } reason, As: null } ? [Parameter.Note(row.Symbol, reason)] : throw row.Error(
            $"the family has no row '{row.As ?? row.Symbol}'. If it has that limit under another symbol, add "
            + "as = \"SYMBOL\" to the row. If not, CoSim cannot check it: leave it out, or list it with "
            + $"{row.Symbol} = {{ not_checked = \"REASON\" }}. Valid symbols: {string.Join(", ", valid)}. "
            + "The manual's page \"Part files\" says what each one spans.");
    }

    private void Add(TimingRow row, List<Parameter> meanings)
    {
        var symbol = row.As is null ? spellings.GetValueOrDefault(row.Symbol, row.Symbol) : row.Symbol;
        var reason = row.NotChecked ?? meanings.Find(one => one is { IsNote: true, Bound: Bound.None })?.Description
            ?? (meanings.Exists(one => one.Applies) ? null : DoesNotApply);
        if (reason is not null)
        {
            meanings.FindAll(one => one is { Applies: true, Rule: not null }).ForEach(one => Add(symbol, one, []));
            given.UnionWith(meanings.Where(one => one.IsRequired != true).Select(one => (one.Name, one.Bound)));
            Unchecked.Add(new(symbol, reason));
            return;
        }

        (Bound Bound, IReadOnlyList<Time>? Times)[] bounds = [(Bound.Min, row.Min), (Bound.Max, row.Max)];
        foreach (var (bound, times) in bounds.Where(one => one.Times is not null))
        {
            var found = meanings.FindAll(one => one.Bound == bound && one.Applies);
            if (found.Count == 0)
            {
                throw row.Error($"{symbol} has no {Word(bound)}. Give its {Word(meanings[0].Bound)}.");
            }

            var counts = bound == Bound.Min ? row.Clocks : null;
            if ((counts is not null && !found[0].TakesClocks) || (times!.Contains(Time.Never) && !found[0].TakesNone))
            {
                throw row.Error($"{symbol} {Word(bound)} must be a time for every grade.");
            }

            found.ForEach(parameter => Add(symbol, parameter, times!, counts));
        }
    }

    private void Add(string symbol, Parameter parameter, IReadOnlyList<Time> times, IReadOnlyList<int>? counts = null)
    {
        given.Add((parameter.Name, parameter.Bound));
        var isCounted = counts is not null && times.All(time => time == Time.Zero);
        var description = parameter.Description;
        string[] aliases = [.. parameter.Symbols.Split(' ').Except([symbol, .. borrowed], StringComparer.OrdinalIgnoreCase)];
        if (counts is not null)
        {
            clocks[parameter.Name] = counts;
            description += isCounted ? $": {Count(counts)}" : $", on top of {Count(counts)}";
        }

        if (parameter.Rule is { } rule)
        {
            rule = counts is null ? rule : new("", description) { IsCounted = isCounted, Counts = isCounted ? counts : [] };
            var harm = rule.IsSetUp && times.Count > 0 && times.All(time => time == Time.Zero) ? null : rule.Harm;
            Rules.Add(rules[(parameter.Name, parameter.Bound)] = rule with
            {
                Name = symbol,
                Aliases = aliases,
                Bound = parameter.Bound,
                Limits = isCounted ? [] : times,
                Harm = harm,
            });
        }
        else if (parameter.IsNote)
        {
            Unchecked.Add(new($"{symbol}.{Word(parameter.Bound)}", parameter.Description));
        }
        else
        {
            Delays.Add(delays[(parameter.Name, parameter.Bound)] = new Delay(symbol, parameter.Bound, description, times)
            {
                IsThreshold = parameter.IsThreshold,
                Aliases = aliases,
            }.After(parameter.From));
        }
    }

    /// <summary>
    /// Whether the part says that it gives every row of its datasheet. A base's <c>complete</c> does not count if a file
    /// built on it adds a pin or a mode.
    /// </summary>
    private static bool IsComplete(Datasheet sheet) => sheet.Flag("complete", false) && Features.Select(sheet.Depth)
        .Concat(sheet.Timing.Where(row => row.Is("tRASS")).Select(row => row.Depth))
        .All(depth => depth >= sheet.Depth("complete"));

    private void AddMissing(Datasheet sheet, Parameter[] parameters)
    {
        var isComplete = IsComplete(sheet);
        var missing = Array.FindAll(
            parameters, one => one is { Applies: true, IsRequired: not null } && !given.Contains((one.Name, one.Bound)));
        if (Array.FindAll(missing, one => one.IsRequired == true) is [_, ..] required)
        {
            var rows = required.Select(one => $"the {Word(one.Bound)} of {one.Name} ({one.Description})");
            var mayLackOe = sheet.Family == "dram" && required.Count(one => one.Name is "tOEA" or "tOEZ") == 2;
            throw sheet.Error(
                "timing", $"the outputs cannot be timed without {string.Join(", ", rows)}. Below [timing], add a line such "
                + $"as {required[0].Name} = {{ {Word(required[0].Bound)} = 20 }} with the datasheet's figure."
                + (mayLackOe ? " If the chip has no OE pin, give output_enable = false instead." : ""));
        }

        // A maker can use one of the family's symbols for another row.
        var taken = sheet.Timing.Where(row => row.As is not null).ToLookup(
            row => row.Symbol, NameOf, StringComparer.OrdinalIgnoreCase);
        foreach (var parameter in missing.Where(one => !isComplete || one.Name == Retention.Symbol))
        {
            var symbol = taken[parameter.Name].Any(name => name != parameter.Name) ? $"{parameter.Name}_2" : parameter.Name;
            if (parameter.Rule is null)
            {
                Unchecked.Add(new(symbol, "the part gives no figure for it, so it is taken as 0"));
            }
            else
            {
                Add(symbol, parameter, []);
            }
        }
    }
}

internal static class DatasheetRows
{
    /// <summary>Whether the table has a figure for a row, which decides what some other rows span.</summary>
    public static bool Gives(this Datasheet sheet, string symbol, Bound bound) => sheet.Timing.Any(row =>
        row.Is(symbol) && row.NotChecked is null && (bound == Bound.Min ? row.Min : row.Max) is not null);

    public static bool Is(this TimingRow row, string symbol) =>
        symbol.Equals(row.As ?? row.Symbol, StringComparison.OrdinalIgnoreCase);
}
