using System.Xml.Linq;
using CsCheck;
using static CoSim.Files.Tests.Samples;

namespace CoSim.Files.Tests;

internal sealed class JUnitTests
{
    [Test]
    public void Rule_PassesOnlyIfItWasCheckedAndMet()
    {
        var waived = Rule("waived", 30) with { Violated = 0, Waived = 1 };
        var chip = Chip(Rule("met", 40), Rule("short", 39, 12), Rule("idle", null), Hidden("x"), waived);

        var xml = XDocument.Parse(Xml(Run(chip)));

        Assert.That(xml.Descendants("testcase").Select(Outcome), Is.EqualTo(new[]
        {
            "result failure 12 violations. 1 was waived (waived x1).",
            "met system-out ",
            "short failure 12 violations. At 1000 ns: short is short.",
            "idle skipped never exercised",
            "x skipped not checked: hidden",
            "waived skipped 1 violation waived",
        }));
    }

    [Test]
    public void AnyReport_IsWellFormedAndIsGreenOnlyIfItPassed()
    {
        foreach (var report in Samples.Report.Array[1, 2].Draw(200).Select(all => all is [var one] ? one : Merge(all)))
        {
            var root = XDocument.Parse(Xml(report)).Root;

            var isGreen = !root.Descendants("failure").Any() && !root.Descendants("error").Any();
            Assert.That(isGreen, Is.EqualTo(report.Result == RunResult.Pass));
            Assert.That(root.Descendants("img"), Is.Empty);
            foreach (var suite in root.Elements().Append(root))
            {
                Assert.That(
                    new[] { "tests", "failures", "errors" }.Select(name => (int)suite.Attribute(name)),
                    Is.EqualTo(new[] { "testcase", "failure", "error" }.Select(name => suite.Descendants(name).Count())));
            }
        }
    }

    [Test]
    public void HostileName_StaysText() => Assert.That(
        XDocument.Parse(Xml(Run(Chip() with { Instance = Hostile }))).Root.Elements().Last().Attribute("name").Value,
        Is.EqualTo(
            "</script><img src=x onerror=\"alert(1)\">]]><!-- &amp; ' \\ {0} \\x00\\x1b\\x0a\u2028\uFFFD é \U0001F600"
            + " (KM428C258-6)"));

    [Test]
    public void HalfASurrogatePair_IsReplaced() =>
        Assert.That(Xml(Run(Chip() with { Instance = "tb.\ud83d" })), Does.Contain("name=\"tb.\uFFFD (KM428C258-6)\""));

    private static string Outcome(XElement test)
    {
        var mark = test.Elements().First();
        return $"{test.Attribute("name").Value} {mark.Name} {mark.Attribute("message")?.Value}";
    }
}
