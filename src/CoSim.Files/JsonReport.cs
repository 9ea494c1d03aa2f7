using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using CoSim.Core;

namespace CoSim.Files;

/// <summary>The JSON report. Keys may be added to format 1; any other change needs a new format number.</summary>
internal static class JsonReport
{
    private const int Format = 1;

    public static ReadOnlySpan<byte> Render(RunReport report)
    {
        var bytes = new ArrayBufferWriter<byte>();
        var options = new JsonWriterOptions { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using (var json = new Utf8JsonWriter(bytes, options))
        {
            json.WriteStartObject();
            json.WriteNumber("format", Format);
            json.WriteString("result", report.Result switch
            {
                RunResult.Pass => "pass",
                RunResult.Fail => "fail",
                _ => "incomplete",
            });
            json.WriteNumber("end_time_ps", report.EndTime.Ps);
            json.WriteNumber("round_trips", report.RoundTrips);
            json.WriteObjects("devices", report.Devices, WriteDevice);
            json.WriteEndObject();
        }

        bytes.Write("\n"u8);
        return bytes.WrittenSpan;
    }

    private static void WriteDevice(Utf8JsonWriter json, DeviceReport device)
    {
        json.WriteString("instance", device.Instance);
        json.WriteString("part", device.Part);
        json.WriteNumberOrNull("grade", device.Grade);
        json.WriteObjects("violations", device.Findings.Where(finding => !finding.IsWarning), WriteFinding);
        json.WriteObjects("warnings", device.Findings.Where(finding => finding.IsWarning), WriteFinding);
        json.WriteObjects("rules", device.Rules, WriteRule);
    }

    private static void WriteFinding(Utf8JsonWriter json, Finding finding)
    {
        json.WriteString("rule", finding.Rule);
        json.WriteNumber("time_ps", finding.Time.Ps);
        json.WriteNumberOrNull("measured_ps", finding.Measured?.Ps);
        json.WriteNumberOrNull("limit_ps", finding.Limit?.Ps);
        json.WriteString("message", finding.Message);
    }

    private static void WriteRule(Utf8JsonWriter json, RuleReport rule)
    {
        json.WriteString("rule", rule.Rule);
        json.WriteString("bound", rule.Bound switch { Bound.Min => "min", Bound.Max => "max", _ => null });
        json.WriteNumberOrNull("limit_ps", rule.Limit?.Ps);
        json.WriteNumberOrNull("worst_ps", rule.Worst?.Ps);
        json.WriteNumber("checked", rule.Checked);
        json.WriteNumber("violated", rule.Violated);
        json.WriteNumber("waived", rule.Waived);
        json.WriteNumber("warned", rule.Warned);
        if (rule.NotChecked is not null)
        {
            json.WriteString("not_checked", rule.NotChecked);
        }
    }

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

    private static void WriteNumberOrNull(this Utf8JsonWriter json, string key, long? number)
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
