using System.Text;
using System.Text.Json;
using CoSim.Core;

namespace CoSim.Files;

/// <summary>Reads what <see cref="JsonReport"/> of any release wrote. Figures that follow from others are ignored.</summary>
internal static class JsonReportReader
{
    public const int MaxMegabytes = 256;

    private const int MaxPinWidth = 64;

    private static readonly JsonDocumentOptions Syntax =
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, AllowDuplicateProperties = false };

    public static RunReport Read(string path)
    {
        try
        {
            return Parse(Load(path));
        }
        catch (Exception mistake) when (mistake is InputException or IOException or UnauthorizedAccessException)
        {
            var cause = mistake switch
            {
                FileNotFoundException or DirectoryNotFoundException => "there is no such file.",
                UnauthorizedAccessException => Directory.Exists(path) ? "it is a folder." : "permission denied.",
                _ => mistake.Message,
            };
            throw new InputException($"cannot read the report '{path}': {cause}");
        }
    }

    public static RunReport Parse(string text)
    {
        switch (text.AsSpan().TrimStart())
        {
            case []:
                throw new InputException("it is empty.");
            case ['<', ..]:
                throw new InputException("it is XML or HTML. Only a .json report can be read.");
        }

        try
        {
            using var document = JsonDocument.Parse(text, Syntax);
            return ReadReport(new(document.RootElement));
        }
        catch (Exception mistake) when (mistake is JsonException or InvalidOperationException or ArgumentException)
        {
            var line = mistake is JsonException { LineNumber: { } number } ? $" at line {number + 1}" : "";
            throw new InputException($"it is not valid JSON{line}: {mistake.Message.Split(" LineNumber:")[0]}");
        }
    }

    /// <summary>A pipe has no length to ask for, so the limit is also kept while reading.</summary>
    private static string Load(string path)
    {
        const int Most = MaxMegabytes << 20;
        var tooLarge = new InputException($"it is larger than the limit of {MaxMegabytes} MB.");
        using var file = File.OpenRead(path.Length > 0 ? path : throw new FileNotFoundException());
        if (file.CanSeek && file.Length > Most)
        {
            throw tooLarge;
        }

        using var reader = new StreamReader(file, new UTF8Encoding(false, throwOnInvalidBytes: true));
        var (text, block) = (new StringBuilder(), new char[4096]);
        try
        {
            for (int read; (read = reader.Read(block)) > 0; text.Append(block, 0, read))
            {
                if (text.Length + read > Most)
                {
                    throw tooLarge;
                }
            }
        }
        catch (DecoderFallbackException)
        {
            throw new InputException("it is not UTF-8 text.");
        }

        return text.ToString();
    }

    private static RunReport ReadReport(JsonField root)
    {
        var format = root["format"].OrNull?.Count ?? throw new InputException("it has no \"format\", so it is not CoSim's.");
        if (format != JsonReport.Format)
        {
            throw new InputException($"it has format {format}, and this CoSim reads format {JsonReport.Format}.");
        }

        var report = new RunReport(
            ReadResult(root), root["end_time_ps"].Instant, root["round_trips"].OrNull?.Count ?? 0,
            root["devices"].List(ReadDevice))
        {
            Ending = VerdictWords.Ending(root["ending"].OrNull?.Text),
            Cause = root["cause"].OrNull?.Text,
            SimulatorErrors = root["warnings"].OrNull?.List(warning => warning["message"].Text) ?? [],
            StrictFailures = root["strict_failures"].OrNull?.List(failure => failure["message"].Text) ?? [],
            Runs = root["runs"].OrNull?.List(ReadRun) ?? [],
            IsMerge = root["written_by"].OrNull?.Text == JsonReport.MergeWriter,
        };
        report = report with { Devices = [.. report.Devices.Select(one => QualifyRefresh(one, report.Elapsed(one)))] };
        var isBroken = report.Ending >= RunEnding.BenchFailed || report.StrictFailures.Count > 0
            || report.Devices.SelectMany(device => device.Rules).Any(rule => rule.Violated > 0)
            || report.Devices.SelectMany(device => device.Findings).Any(finding => !finding.IsWarning);
        return report.Result == RunResult.Pass && (isBroken || report.Runs.Any(run => run.Result != RunResult.Pass))
            ? throw new InputException("its result is \"pass\", but it holds a violation or a run that did not pass.")
            : report;
    }

    /// <summary>Releases up to 0.2.0 wrote no <c>not_proven</c>, but the length of a run shows it.</summary>
    private static DeviceReport QualifyRefresh(DeviceReport device, Time elapsed) => device with
    {
        Rules =
        [
            .. device.Rules.Select(rule =>
                rule is { Rule: "tREF", Bound: Bound.Max, Checked: > 0, Violated: 0, Waived: 0, NotProven: null }
                && elapsed < rule.Limit
                    ? rule with { NotProven = "the run was shorter than the refresh period" }
                    : rule),
        ],
    };

    private static MergedRun ReadRun(JsonField run) => new(
        run["run"].Text, ReadResult(run), run["violated"].Count,
        run["reason"].OrNull?.Text ?? VerdictWords.Reason(ReadResult(run), run["violated"].Count),
        run["nothing_checked"].OrNull?.IsTrue ?? false)
    {
        Ending = VerdictWords.Ending(run["ending"].OrNull?.Text),
    };

    private static RunResult ReadResult(JsonField run) => run["result"].OneOf(ReportWords.Of, Enum.GetValues<RunResult>());

    private static DeviceReport ReadDevice(JsonField device) => new(
        device["instance"].Text, device["part"].Text, (int?)device["grade"].OrNull?.Number(int.MinValue, int.MaxValue),
        [
            .. device["violations"].List(finding => ReadFinding(finding, isWarning: false)),
            .. device["warnings"].OrNull?.List(finding => ReadFinding(finding, isWarning: true)) ?? [],
        ],
        device["rules"].List(ReadRule))
    {
        Margin = device["margin_ps"].OrNull?.Span ?? Time.Zero,
        Elapsed = device["elapsed_ps"].OrNull is { } elapsed ? new(elapsed.Count) : null,
        Cycles = device["cycles"].OrNull?.List(ReadCycle) ?? [],
        Scenes = device["scenes"].OrNull?.List(ReadScene) ?? [],
    };

    private static Finding ReadFinding(JsonField finding, bool isWarning) => new(
        finding["rule"].Text, isWarning, finding["time_ps"].Instant, finding["measured_ps"].OrNull?.Span,
        finding["limit_ps"].OrNull?.Span, finding["message"].Text)
    {
        Run = finding["run"].OrNull?.Text,
    };

    private static RuleReport ReadRule(JsonField rule) => new(
        rule["rule"].Text, rule["bound"].OrNull?.OneOf(ReportWords.Of, Bound.Min, Bound.Max) ?? Bound.None,
        rule["limit_ps"].OrNull?.Span, rule["worst_ps"].OrNull?.Span, rule["checked"].Count, rule["violated"].Count,
        rule["waived"].OrNull?.Count ?? 0, rule["warned"].OrNull?.Count ?? 0, rule["not_checked"].OrNull?.Text)
    {
        WorstTime = rule["worst_time_ps"].OrNull?.Instant,
        Uncertain = rule["uncertain"].OrNull?.Count ?? 0,
        WorstRun = rule["worst_run"].OrNull?.Text,
        NotProven = rule["not_proven"].OrNull?.Text,
    };

    /// <summary>A role that a later release adds counts towards nothing here.</summary>
    private static CycleCount ReadCycle(JsonField cycle) => new(
        cycle["cycle"].Text, Array.Find(Enum.GetValues<CycleRole>(), role => ReportWords.Of(role) == cycle["role"].Text),
        cycle["count"].Count, new(cycle["duration_ps"].Count));

    private static Scene ReadScene(JsonField scene) => new(
        scene["rule"].Text, scene["from_ps"].Instant, scene["to_ps"].Instant, scene["traces"].List(ReadTrace),
        scene["cycles"].List(cycle => new LoggedCycle(cycle["time_ps"].Instant, cycle["text"].Text)))
    {
        Run = scene["run"].OrNull?.Text,
    };

    private static Trace ReadTrace(JsonField trace)
    {
        var width = (int)trace["width"].Number(1, MaxPinWidth);
        return new(
            trace["pin"].Text, width, trace["side"].OneOf(side => side, "controller", "chip") == "chip",
            trace["changes"].List(change =>
                change.List(item => item) is [var time, { Text: var bits }]
                && bits.Length == width && !bits.AsSpan().ContainsAnyExcept("01xz")
                    ? new TraceChange(time.Instant, bits)
                    : throw change.Wrong($"a time and {width} of 0, 1, x and z")));
    }
}
