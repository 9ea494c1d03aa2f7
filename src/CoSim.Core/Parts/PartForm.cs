namespace CoSim.Core;

/// <summary>Refuses a malformed part when it is loaded, so that the fault does not wait for a simulation.</summary>
[Experimental(Unsettled.Id)]
public static class PartForm
{
    /// <summary>The most words that a part can have.</summary>
    public const int MaxWords = 1 << 26;
    internal const int MaxGrades = 64;

    /// <summary>For each of the rules, the delays, the unchecked rows and the options.</summary>
    internal const int MaxEntries = 1024;

    internal const int MaxTextLength = 1024;

    /// <summary>The most letters and digits in a grade's name.</summary>
    public const int MaxGradeLength = Grade.MaxLength;

    /// <summary>Whether a grade can be called so.</summary>
    public static bool IsGradeName(string name) => new Grade(name).IsWellFormed;

    /// <summary>Throws an <see cref="InputException"/> that names the part's first flaw, if it has any.</summary>
    public static void Check(Part part)
    {
        if (Flaws(part).OfType<string>().FirstOrDefault() is { } flaw)
        {
            throw new InputException($"the part '{part.Name}' is malformed: {flaw}.");
        }
    }

    /// <summary>
    /// The result of each test in turn: null if it passes, or else the flaw. A test can assume that those before it
    /// passed.
    /// </summary>
    private static IEnumerable<string?> Flaws(Part part)
    {
        yield return VerilogName.Refusal(part.Name) is { } refusal ? $"its name {refusal}" : null;
        yield return part.Name.Any(char.IsUpper) ? "its name must be in lower case" : null;
        yield return Missing(part.Pins, "Pins") ?? Missing(part.Rules, "Rules") ?? Missing(part.Delays, "Delays")
            ?? Missing(part.Options, "Options") ?? Missing(part.GradeNames, "Grades")
            ?? Missing(part.CycleTypes, "CycleTypes") ?? Missing(part.Unchecked, "Unchecked");
        yield return Text(part.Description, "its description");
        yield return Outside(part.Words, 1, MaxWords, "words") ?? Outside(part.Columns, 1, part.Words, "columns");
        yield return Outside(part.WordWidth, 1, Word.MaxWidth, "bits in a word");
        yield return Outside(part.GradeNames.Count, 0, MaxGrades, "grades")
            ?? Outside(part.Rules.Count, 0, MaxEntries, "rules")
            ?? Outside(part.Unchecked.Count, 0, MaxEntries, "unchecked rows")
            ?? Outside(part.Delays.Count, 0, MaxEntries, "delays") ?? Outside(part.Options.Count, 0, MaxEntries, "options");
        yield return part.Grades.Any(grade => grade < 0) ? "a grade is negative" : null;
        yield return part.GradeNames.FirstOrDefault(name => !new Grade(name).IsWellFormed) is { } grade
            ? $"the grade '{grade}' must be 1 to {Grade.MaxLength} letters and digits"
            : null;
        yield return Repeat(part.GradeNames.Select(name => name.ToUpperInvariant()), "grade");
        foreach (var flaw in PinFlaws(part).Concat(RuleFlaws(part)).Concat(OptionFlaws(part)))
        {
            yield return flaw;
        }
    }

    private static IEnumerable<string?> PinFlaws(Part part)
    {
        yield return part.Pins.All(pin => pin.Direction == PinDirection.Output) ? "it has no input or inout pin" : null;
        foreach (var pin in part.Pins)
        {
            yield return VerilogName.Refusal(pin.Name) is { } refusal ? $"the pin name '{pin.Name}' {refusal}" : null;
            yield return Text(pin.Description, $"the description of {pin.Name}");
            yield return pin.Direction == PinDirection.Inout && !part.Rules.Any(IsContention)
                ? $"{pin.Name} is an inout pin, so Rules must list Rule.Contention"
                : null;
        }

        yield return Repeat(part.Pins.Select(pin => pin.Name), "pin");
    }

    private static IEnumerable<string?> RuleFlaws(Part part)
    {
        foreach (var rule in part.Rules)
        {
            yield return Symbol(rule.Name) ?? Text(rule.Description, $"the description of {rule.Name}");
            yield return rule.Limits.Count == 0 ? null : Times(part, rule.Name, rule.Limits);
            yield return rule is { From: null, To: not null } or { From: not null, To: null }
                ? NullEvent(rule.Name)
                : null;
        }

        foreach (var delay in part.Delays)
        {
            yield return Symbol(delay.Symbol) ?? Text(delay.Description, $"the description of {delay.Symbol}");
            yield return Times(part, delay.Symbol, delay.Times);
            yield return delay.Times.Any(time => time < Time.Zero) ? $"{delay.Symbol} is negative" : null;
        }

        foreach (var row in part.Unchecked)
        {
            yield return Symbol(row.Symbol) ?? Text(row.Reason, $"the reason of {row.Symbol}");
        }

        foreach (var rows in part.Rules.GroupBy(rule => (rule.Name, rule.Bound)))
        {
            var agree = rows.All(row => row.Limits.SequenceEqual(rows.First().Limits));
            yield return agree ? null : $"the rows of {rows.Key.Name} have different limits. Give each limit its own name";
            yield return rows.All(row => row.IsWarning == rows.First().IsWarning)
                ? null
                : $"{rows.Key.Name} is both a warning and a violation. Give each its own name";
        }

        Rule[] timed = [.. part.Rules.Where(rule => rule is { From: not null, To: not null })];
        yield return Outside(timed.Length, 0, TimingChecker.MaxRows, "rules between two events");
        foreach (var namesakes in timed.SelectMany(rule => new[] { rule.From!, rule.To! }).Distinct().GroupBy(one => one.Id))
        {
            yield return namesakes.ToArray() is [var first, var second, ..]
                ? $"the events '{first.Phrase}' and '{second.Phrase}' must come from one TimingEvents"
                : null;
        }
    }

    internal static string NullEvent(string rule) =>
        $"an event of {rule} is null. Declare static fields above the Part that uses them";

    private static IEnumerable<string?> OptionFlaws(Part part)
    {
        foreach (var option in part.Options)
        {
            yield return VerilogName.IsIdentifier(option.Name) && !option.Name.Any(char.IsUpper)
                ? Text(option.Description, $"the description of {option.Name}")
                : $"the option name '{option.Name}' must be lower-case letters, digits and '_'";
            yield return option.IsChoice && option.Values.Any(char.IsUpper)
                ? $"the values of {option.Name} must be in lower case"
                : null;
            yield return option.Accepts(option.Default) ? null : $"the default of {option.Name} is not a valid value";
        }

        yield return Repeat(CommonOptions.And(part).Select(option => option.Name), "option");
    }

    private static bool IsContention(Rule rule) => (rule.Name, rule.Bound) == (Rule.Contention.Name, Rule.Contention.Bound);

    private static string? Missing<T>(IEnumerable<T>? list, string property) =>
        list is null || list.Any(item => item is null)
            ? $"{property} is null or holds a null. Declare static fields above the Part that uses them"
            : null;

    private static string? Outside(int count, int least, int most, string what) =>
        count < least || count > most ? $"it has {count} {what}, and can have {least} to {most}" : null;

    private static string? Text(string? text, string what) =>
        text is { Length: <= MaxTextLength } ? null : $"{what} must be a text of at most {MaxTextLength} characters";

    private static string? Repeat(IEnumerable<string> names, string kind) =>
        names.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } repeated
            ? $"it has the {kind} '{repeated}' twice"
            : null;

    /// <summary>
    /// Why a rule cannot have this name, or null. A space or a comma could not be written in <c>waive=</c>.
    /// </summary>
    private static string? Symbol(string? name) =>
        name is { Length: > 0 and <= VerilogName.MaxLength }
        && !name.Any(letter => letter == ',' || char.IsWhiteSpace(letter) || char.IsControl(letter))
            ? null
            : $"the rule or delay name '{name}' must have 1 to {VerilogName.MaxLength} characters, and no space or comma";

    private static string? Times(Part part, string name, IReadOnlyList<Time> times) =>
        times.Count != 1 && times.Count != Math.Max(1, part.GradeNames.Count)
            ? $"{name} has {times.Count} times for {part.GradeNames.Count} grades. Give one for each grade, or one for all"
            : times.Any(time => time != Time.Never && Math.Abs(time.Ps) > Time.Limit.Ps)
                ? $"{name} is longer than any simulation"
            : null;
}
