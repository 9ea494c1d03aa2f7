using System.Text;
using System.Xml;
using CoSim.Core;

namespace CoSim.Files;

/// <summary>JUnit XML: a suite for how the runs ended, and one for each chip with a case for each rule.</summary>
internal static class JUnitReport
{
    private const string Failure = "failure", Error = "error", Skipped = "skipped";

    public static ReadOnlySpan<byte> Render(RunReport report)
    {
        List<(string Name, List<Case> Cases)> suites =
        [
            ("cosim", [.. Endings(report)]),
            .. report.Devices.Select(device => (ReportWords.Title(device), Rules(device).ToList())),
        ];
        var all = suites.SelectMany(suite => suite.Cases).ToList();
        using var bytes = new MemoryStream();
        using (var xml = XmlWriter.Create(bytes, new() { Indent = true, Encoding = new UTF8Encoding(false) }))
        {
            Start(
                xml, "testsuites", ("name", "CoSim"), ("tests", all.Count), ("failures", Count(all, Failure)),
                ("errors", Count(all, Error)));
            foreach (var (name, cases) in suites)
            {
                Start(
                    xml, "testsuite", ("name", name), ("tests", cases.Count), ("time", 0),
                    ("failures", Count(cases, Failure)), ("errors", Count(cases, Error)),
                    ("skipped", Count(cases, Skipped)));
                cases.ForEach(one => Write(xml, name, one));
                xml.WriteEndElement();
            }
        }

        return (byte[])[.. bytes.ToArray(), (byte)'\n'];
    }

    private static int Count(List<Case> cases, string outcome) => cases.Count(one => one.Outcome == outcome);

    private static void Write(XmlWriter xml, string suite, Case one)
    {
        var details = string.Join('\n', one.Details.Select(Markup.Legible));
        Start(xml, "testcase", ("classname", suite), ("name", one.Name), ("time", 0));
        if (one.Outcome is Failure or Error)
        {
            Start(xml, one.Outcome, ("type", one.Name), ("message", one.Message));
            xml.WriteString(details);
            xml.WriteEndElement();
        }
        else
        {
            if (one.Outcome == Skipped)
            {
                Start(xml, Skipped, ("message", one.Message));
                xml.WriteEndElement();
            }

            if (one.Details.Count > 0)
            {
                xml.WriteElementString("system-out", details);
            }
        }

        xml.WriteEndElement();
    }

    private static void Start(XmlWriter xml, string element, params (string Name, object? Value)[] attributes)
    {
        xml.WriteStartElement(element);
        foreach (var (name, value) in attributes)
        {
            xml.WriteAttributeString(name, Markup.Legible(value));
        }
    }

    /// <summary>A failed bench and an unfinished run break no rule, so they need cases of their own.</summary>
    private static IEnumerable<Case> Endings(RunReport report) =>
        report.Runs.Select(run => Ending(run.Name, run.Result, run.NothingChecked, run.Reason))
            .Prepend(Ending("result", report.Verdict, report.NothingChecked, VerdictWords.Reason(report)));

    private static Case Ending(string name, RunResult result, bool nothingChecked, string reason) => new(
        name, result switch { RunResult.Pass => nothingChecked ? Skipped : null, RunResult.Fail => Failure, _ => Error },
        reason, [reason]);

    private static IEnumerable<Case> Rules(DeviceReport device)
    {
        var bounds = device.Rules.ToLookup(rule => rule.Rule);
        var kinds = FindingKind.In(device).ToLookup(kind => kind.Rule);
        return bounds.Select(rule => rule.Key).Union(kinds.Select(kind => kind.Key))
            .Select(name => Judge(name, [.. bounds[name]], [.. kinds[name]]));
    }

    private static Case Judge(string name, RuleReport[] bounds, FindingKind[] kinds)
    {
        string[] details =
        [
            .. kinds.SelectMany(kind => kind.Listed)
                .Select(one => (one.IsWarning ? "warning at " : "") + ReportWords.Line(one)),
            .. Slack.TightestFirst(bounds).Select(Slack.Describe),
        ];
        if (kinds is [{ IsWarning: false } broken, ..])
        {
            var first = broken.Listed is [var finding, ..] ? $". At {ReportWords.Line(finding)}" : ".";
            return new(name, Failure, ReportWords.Count(broken) + first, details);
        }

        var doubt = Array.Find(bounds, rule => rule.NotChecked is not null) is { } hidden
            ? (hidden.NotChecked == Findings.NoFigure ? $"{ReportWords.Of(hidden.Bound)} " : "")
                + $"not checked: {hidden.NotChecked}"
            : bounds.Sum(rule => rule.Waived) is > 0 and var waived
                ? $"{ReportWords.Count(waived, bounds[0].Bound == Bound.None ? "finding" : "violation")} waived"
            : bounds.Sum(rule => rule.Uncertain) is > 0 and var uncertain ? $"{uncertain} uncertain"
            : bounds.Select(rule => rule.NotProven).OfType<string>().FirstOrDefault() is { } why ? $"not proven: {why}"
            : kinds.Length == 0 && bounds.All(rule => rule.Checked == 0) ? "never exercised"
            : null;
        return new(name, doubt is null ? null : Skipped, doubt, details);
    }

    /// <summary><paramref name="Outcome"/> is the element that marks the case, or null if it passed.</summary>
    private sealed record Case(string Name, string? Outcome, string? Message, IReadOnlyList<string> Details);
}
