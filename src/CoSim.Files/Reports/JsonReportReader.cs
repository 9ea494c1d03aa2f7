using System.Text;
using System.Text.Json;
using CoSim.Core;

namespace CoSim.Files;

/// <summary>Reads what <see cref="JsonReport"/> of any release wrote.</summary>
internal static class JsonReportReader
{
    public const int MaxMegabytes = 256;

    /// <summary>
    /// The most JSON values in a file, in millions. It bounds the memory: parsing takes at least 12 bytes for each,
    /// however short it is. A real report has over 16 bytes of text for each.
    /// </summary>
    private const int MaxMillionValues = 16;

    private static readonly JsonDocumentOptions Syntax =
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, AllowDuplicateProperties = false };

    public static RunReport Read(string path)
    {
        try
        {
            return Parse(Load(path));
        }
        catch (Exception mistake) when (mistake is InputException || FileFailure.Is(mistake))
        {
            var cause = mistake is InputException ? mistake.Message : $"{FileFailure.Reading(path, mistake)}.";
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
            case var json when json.Count(',') + json.Count('[') + json.Count('{') > MaxMillionValues * 1_000_000:
                throw new InputException($"it has more than the limit of {MaxMillionValues} million values.");
        }

        try
        {
            using var document = JsonDocument.Parse(text, Syntax);
            return Qualify(Deserialize(document.RootElement).ToReport());
        }
        catch (Exception mistake) when (mistake is JsonException or InvalidOperationException or ArgumentException)
        {
            var line = mistake is JsonException { LineNumber: { } number } ? $" at line {number + 1}" : "";
            throw new InputException($"it is not valid JSON{line}: {mistake.Message.Split(" LineNumber:")[0]}");
        }
    }

    private static string Load(string path)
    {
        var contents = BoundedFile.Read(path, MaxMegabytes << 20)
            ?? throw new InputException($"it is larger than the limit of {MaxMegabytes} MB.");
        try
        {
            using var reader = new StreamReader(contents, new UTF8Encoding(false, throwOnInvalidBytes: true));
            return reader.ReadToEnd();
        }
        catch (DecoderFallbackException)
        {
            throw new InputException("it is not UTF-8 text.");
        }
    }

    private static JsonReport Deserialize(JsonElement root)
    {
        if (root.ValueKind != JsonValueKind.Object || !root.TryGetProperty("format", out var format))
        {
            throw new InputException("it has no \"format\", so it is not CoSim's.");
        }

        if (format.ValueKind == JsonValueKind.Number && format.GetDouble() != JsonReport.CurrentFormat)
        {
            throw new InputException($"it has format {format}, and this CoSim reads format {JsonReport.CurrentFormat}.");
        }

        try
        {
            return root.Deserialize(JsonDialect.Report)!;
        }
        catch (JsonException mistake)
        {
            // The serializer's own sentences name C# types.
            var line = mistake.Message.Split('\'') switch
            {
                _ when mistake is JsonMistake => $"{mistake.Path} {mistake.Message}",
                [_, _, " was missing required properties including: ", var key, ..] => $"{mistake.Path}.{key} is missing",
                _ => $"{mistake.Path} is null, or the wrong kind of value",
            };
            throw new InputException(line is ['$', '.', .. var inside] ? $"{inside}." : $"it{line[1..]}.");
        }
    }

    private static RunReport Qualify(RunReport report)
    {
        report = report with { Devices = [.. report.Devices.Select(one => QualifyRefresh(one, report.Elapsed(one)))] };
        var isBroken = report.Ending >= RunEnding.BenchFailed || report.StrictFailures.Count > 0
            || report.Devices.SelectMany(device => device.Rules).Any(rule => rule.Violated > 0)
            || report.Devices.SelectMany(device => device.Findings).Any(finding => !finding.IsWarning);
        return report.Result == RunResult.Pass && (isBroken || report.Runs.Any(run => run.Result != RunResult.Pass))
            ? throw new InputException("its result is \"pass\", but it holds a violation or a run that did not pass.")
            : report;
    }

    /// <summary>
    /// Marks tREF as not proven in a short run. Releases up to 0.2.0 wrote no <c>not_proven</c>, so it is worked out from
    /// the run's length.
    /// </summary>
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
}
