using System.Text.Json.Serialization;

namespace CoSim.Files;

/// <summary>
/// Which values of some macros pass, as <c>cosim run --vary</c> found. Each parameter of these records is a key of the JSON
/// report.
/// </summary>
/// <param name="Macros">Their names.</param>
/// <param name="Runs">In the order of the values, with the last macro changing fastest.</param>
internal sealed record Shmoo(string[] Macros, ShmooRun[] Runs) : IJsonOnDeserialized
{
    private const int ColumnsOfAGrid = 10;

    public static string Name(IEnumerable<string> macros, IEnumerable<string> values) =>
        string.Join(' ', macros.Zip(values, (macro, value) => $"{macro}={value}"));

    public bool HasParts() => Runs.Any(run => run.Part is not null);

    public string Summary() =>
        $"{Runs.Count(run => run.Result == RunResult.Pass)} of {ReportWords.Count(Runs.Length, "run")} passed as "
        + $"{string.Join(" and ", Macros)} varied.";

    /// <summary>The heads of a table with a <see cref="Row"/> for each run.</summary>
    public string[] Header() => [.. Macros, .. HasParts() ? ["Part", "Grade"] : Array.Empty<string>(), "Result", "Why"];

    public string[] Row(ShmooRun run) =>
    [
        .. run.Values, .. HasParts() ? [run.Part ?? "-", run.GradeName ?? "-"] : Array.Empty<string>(),
        ReportWords.Of(run.Result), run.Why,
    ];

    /// <summary>
    /// The runs with a column for each grade, or else for each value of the last macro. A wide grid is cut into several.
    /// </summary>
    public IEnumerable<ShmooGrid> Grids()
    {
        var hasParts = HasParts();
        var down = hasParts ? Macros : Macros[..^1];
        string? Column(ShmooRun run) =>
            !hasParts ? $"{Macros[^1]}={run.Values[^1]}" : run.GradeName is { } grade ? $"{run.Part} {grade}" : run.Part;
        var rows = Runs.GroupBy(run => Name(down, run.Values)).ToList();

        // Values that did not compile have one run, which stands for every grade.
        return Runs.Select(Column).OfType<string>().Distinct().Chunk(ColumnsOfAGrid).Select(columns => new ShmooGrid(
            columns,
            rows.ConvertAll(row =>
                (row.Key, Array.ConvertAll(columns, name => row.FirstOrDefault(run => (Column(run) ?? name) == name))))));
    }

    public void OnDeserialized() => JsonMistake.Unless(
        Macros.Length > 0 && Runs.Length > 0 && Runs.All(run => run?.Values.Length == Macros.Length),
        "must have macros and runs, and in each run one value for each macro");
}

/// <summary>One simulation.</summary>
/// <param name="Values">One for each macro.</param>
/// <param name="Part">In a sweep, the part that was judged.</param>
/// <param name="GradeName">Its grade.</param>
/// <param name="Result">It is incomplete if the run gave no verdict, as when it did not compile.</param>
/// <param name="Rule">The tightest rule whose slack varies in a pass, and the rule or warning that stops a failure.</param>
/// <param name="SlackPs">That rule's slack.</param>
/// <param name="Why">For people.</param>
internal sealed record ShmooRun(
    string[] Values, string? Part, string? GradeName, RunResult Result, string? Rule, decimal? SlackPs, string Why)
{
    /// <summary>"pass", the rule that stops it, "fail" or "incomplete".</summary>
    public string Word() => Result == RunResult.Fail && Rule is not null ? Rule : ReportWords.Of(Result);

    public string Slack() => SlackPs is { } ps ? FormattableString.Invariant($"{ps / 1000:0.###} ns") : "";
}

/// <summary>A cell is null where there was no such run.</summary>
internal sealed record ShmooGrid(string[] Columns, List<(string Name, ShmooRun?[] Cells)> Rows);
