using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using CoSim.Core;

namespace CoSim.Files;

/// <summary>The JSON report. Keys may be added to format 1; any other change needs a new format number.</summary>
internal static class JsonReport
{
    public const int Format = 1;
    public const string MergeWriter = "cosim report";

    public static ReadOnlySpan<byte> Render(RunReport report)
    {
        var bytes = new ArrayBufferWriter<byte>();
        var options = new JsonWriterOptions { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using (var json = new Utf8JsonWriter(bytes, options))
        {
            json.WriteStartObject();
            json.WriteNumber("format", Format);
            json.WriteString("result", ReportWords.Of(report.Result));
            json.WriteString("reason", VerdictWords.Reason(report with { LeastCoverage = 0 }));
            json.WriteString("ending", VerdictWords.Of(report.Ending));
            json.WriteIfPresent("cause", report.Cause);
            json.WriteBoolean("nothing_checked", report.NothingChecked);
            json.WriteObjects("warnings", report.SimulatorErrors, (_, error) =>
            {
                json.WriteString("rule", CommonOptions.SimulatorError);
                json.WriteString("message", error);
            });
            json.WriteObjects("strict_failures", report.StrictFailures, (_, why) => json.WriteString("message", why));
            json.WriteNumber("end_time_ps", report.EndTime.Ps);
            json.WriteNumber("round_trips", report.RoundTrips);
            json.WritePercent("coverage_percent", Coverage.Of(report));
            if (report.IsMerge)
            {
                json.WriteString("written_by", MergeWriter);
            }

            if (report.Runs.Count > 0)
            {
                json.WriteObjects("runs", report.Runs, WriteRun);
            }

            json.WriteObjects("devices", report.Devices, (_, device) => WriteDevice(json, report, device));
            json.WriteEndObject();
        }

        bytes.Write("\n"u8);
        return bytes.WrittenSpan;
    }

    private static void WriteRun(Utf8JsonWriter json, MergedRun run)
    {
        json.WriteString("run", run.Name);
        json.WriteString("result", ReportWords.Of(run.Result));
        json.WriteNumber("violated", run.Violations);
        json.WriteString("reason", run.Reason);
        json.WriteString("ending", VerdictWords.Of(run.Ending));
        json.WriteBoolean("nothing_checked", run.NothingChecked);
    }

    private static void WriteDevice(Utf8JsonWriter json, RunReport report, DeviceReport device)
    {
        json.WriteString("instance", device.Instance);
        json.WriteString("part", device.Part);
        json.WriteNumberOrNull("grade", device.Grade);
        json.WriteNumber("margin_ps", device.Margin.Ps);
        json.WriteNumber("elapsed_ps", report.Elapsed(device).Ps);
        json.WritePercent("coverage_percent", new Coverage([device]).Whole);
        json.WritePercent("page_hit_percent", CycleShares.PageHits(device));
        json.WritePercent("refresh_percent", CycleShares.Refresh(report, device));
        json.WriteObjects("violations", device.Findings.Where(finding => !finding.IsWarning), WriteFinding);
        json.WriteObjects("warnings", device.Findings.Where(finding => finding.IsWarning), WriteFinding);
        json.WriteObjects("rules", device.Rules, WriteRule);
        json.WriteObjects("cycles", device.Cycles, WriteCycle);
        json.WriteObjects("scenes", device.Scenes, WriteScene);
    }

    private static void WriteFinding(Utf8JsonWriter json, Finding finding)
    {
        json.WriteString("rule", finding.Rule);
        json.WriteNumber("time_ps", finding.Time.Ps);
        json.WriteNumberOrNull("measured_ps", finding.Measured?.Ps);
        json.WriteNumberOrNull("limit_ps", finding.Limit?.Ps);
        json.WriteString("message", finding.Message);
        json.WriteIfPresent("run", finding.Run);
    }

    private static void WriteRule(Utf8JsonWriter json, RuleReport rule)
    {
        json.WriteString("rule", rule.Rule);
        json.WriteString("bound", ReportWords.Of(rule.Bound));
        json.WriteNumberOrNull("limit_ps", rule.Limit?.Ps);
        json.WriteNumberOrNull("worst_ps", rule.Worst?.Ps);
        json.WriteNumberOrNull("slack_ps", rule.Slack?.Ps);
        json.WriteNumberOrNull("worst_time_ps", rule.WorstTime?.Ps);
        json.WriteIfPresent("worst_run", rule.WorstRun);
        json.WriteNumber("checked", rule.Checked);
        json.WriteNumber("violated", rule.Violated);
        json.WriteNumber("waived", rule.Waived);
        json.WriteNumber("warned", rule.Warned);
        json.WriteNumber("uncertain", rule.Uncertain);
        json.WriteIfPresent("not_checked", rule.NotChecked);
        json.WriteIfPresent("not_proven", rule.NotProven);
    }

    private static void WriteCycle(Utf8JsonWriter json, CycleCount cycle)
    {
        json.WriteString("cycle", cycle.Name);
        json.WriteString("role", ReportWords.Of(cycle.Role));
        json.WriteNumber("count", cycle.Count);
        json.WriteNumber("duration_ps", cycle.Duration.Ps);
    }

    private static void WriteScene(Utf8JsonWriter json, Scene scene)
    {
        json.WriteString("rule", scene.Rule);
        json.WriteIfPresent("run", scene.Run);
        json.WriteNumber("from_ps", scene.From.Ps);
        json.WriteNumber("to_ps", scene.To.Ps);
        json.WriteObjects("traces", scene.Traces, WriteTrace);
        json.WriteObjects("cycles", scene.Cycles, (_, cycle) =>
        {
            json.WriteNumber("time_ps", cycle.Start.Ps);
            json.WriteString("text", cycle.Text);
        });
    }

    private static void WriteTrace(Utf8JsonWriter json, Trace trace)
    {
        json.WriteString("pin", trace.Pin);
        json.WriteNumber("width", trace.Width);
        json.WriteString("side", trace.IsChip ? "chip" : "controller");

        // Indented, a scene would take thousands of lines.
        var changes = trace.Changes.Select(change => $"[{change.Time.Ps}, \"{JsonEncodedText.Encode(change.Bits)}\"]");
        json.WritePropertyName("changes");
        json.WriteRawValue($"[{string.Join(", ", changes)}]", skipInputValidation: true);
    }

    private static void WriteIfPresent(this Utf8JsonWriter json, string key, string? text)
    {
        if (text is not null)
        {
            json.WriteString(key, text);
        }
    }

    private static void WritePercent(this Utf8JsonWriter json, string key, Share share) =>
        json.WriteNumberOrNull(key, share.Percent);

    private static void WriteObjects<T>(
        this Utf8JsonWriter json, string key, IEnumerable<T> items, Action<Utf8JsonWriter, T> write)
    {
        json.WriteStartArray(key);
        foreach (var item in items)
        {
            json.WriteStartObject();
            write(json, item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteNumberOrNull(this Utf8JsonWriter json, string key, decimal? number)
    {
        if (number is { } present)
        {
            json.WriteNumber(key, present);
        }
        else
        {
            json.WriteNull(key);
        }
    }
}
