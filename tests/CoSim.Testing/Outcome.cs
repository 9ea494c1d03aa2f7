using System.Text.Json;

namespace CoSim.Testing;

/// <summary>How a process ended, and the report that it wrote, if any.</summary>
internal sealed record Outcome(int Exit, string Output, string Errors)
{
    public Report? Report { get; init; }

    /// <summary>The names of the listed violations of all chips.</summary>
    public IEnumerable<string> Violations =>
        Report.Devices.SelectMany(device => device.Violations).Select(violation => violation.Rule);

    public Outcome Exits(int status)
    {
        Assert.That(Exit, Is.EqualTo(status), Output + Errors);
        return this;
    }

    public Outcome Ends(int status, string result, string ending)
    {
        Assert.That((Exit, Report.Result, Report.Ending), Is.EqualTo((status, result, ending)), Output + Errors);
        return this;
    }

    /// <summary>Exit 0, and a report that passes with no finding.</summary>
    public Outcome IsClean()
    {
        Exits(0);
        Assert.That(Report.Result, Is.EqualTo("pass"));
        Assert.That(Report.Devices.SelectMany(device => device.Violations.Concat(device.Warnings)), Is.Empty, Output);
        return this;
    }

    /// <summary>Exit 2, and one line of error that holds each of the words.</summary>
    public Outcome IsRefused(params string[] words)
    {
        Exits(2);
        Assert.That(
            Errors.Split('\n').Where(line => line.Length > 0 && !line.Contains("building with")),
            Has.Exactly(1).Items,
            Errors);
        foreach (var word in words)
        {
            Assert.That(Errors, Does.Contain(word));
        }

        return this;
    }
}

internal sealed record Report(int Format, string Result, long EndTimePs, long RoundTrips, ReportedDevice[] Devices)
{
    private static readonly JsonSerializerOptions SnakeCase =
        new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };

    public string? Reason { get; init; }

    public string? Ending { get; init; }

    public bool NothingChecked { get; init; }

    public ReportedFinding[]? Warnings { get; init; }

    public static Report? Read(string path) =>
        File.Exists(path) ? JsonSerializer.Deserialize<Report>(File.ReadAllText(path), SnakeCase) : null;

    /// <summary>All but the round trips, for comparing two runs.</summary>
    public string Findings() => JsonSerializer.Serialize(this with { RoundTrips = 0 });
}

internal sealed record ReportedDevice(
    string Instance, string Part, int? Grade, ReportedFinding[] Violations, ReportedFinding[] Warnings, RuleCounts[] Rules)
{
    public RuleCounts Rule(string name) => Rules.First(rule => rule.Rule == name);
}

internal sealed record ReportedFinding(string Rule, long TimePs, long? MeasuredPs, long? LimitPs, string Message);

internal sealed record RuleCounts(
    string Rule, string? Bound, long? LimitPs, long? WorstPs, long Checked, long Violated, long Waived, string? NotChecked);
