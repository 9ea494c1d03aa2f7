using System.Text;
using System.Text.Json.Nodes;
using CsCheck;
using static CoSim.Files.Tests.Samples;

namespace CoSim.Files.Tests;

internal sealed class JsonReaderTests
{
    private static readonly string Small = Json(Run(Chip(Rule("tRP", 30)) with { Instance = "é" }));

    [Test]
    public void EveryFormat_IsTheSameAfterATripThroughJson()
    {
        foreach (var report in Samples.Report.Array[1, 3].Draw(100).Select(all => all is [var one] ? one : Merge(all)))
        {
            var read = JsonReportReader.Parse(Json(report));

            Assert.That((Json(read), Xml(read), Html(read)), Is.EqualTo((Json(report), Xml(report), Html(report))));
        }
    }

    [Test]
    public void ReportOfARelease_OpensWhole([Values("0.1.0", "0.2.0", "0.3.0")] string version)
    {
        var path = Repository.File($"tests/data/reports/version_{version}.json");

        var report = JsonReportReader.Read(path);

        Assert.That(Leaves(JsonNode.Parse(File.ReadAllText(path))), Is.SubsetOf(Leaves(JsonNode.Parse(Json(report)))));
        Assert.That(report.Devices.Single().Rules.Single(rule => rule.Rule == "tRP").Slack, Is.EqualTo(Time.Ns(-10)));
        Assert.That(Html(report), Does.Contain("RAS was high for 30 ns"));
    }

    [TestCase("utf-8")]
    [TestCase("utf-16")]
    [TestCase("utf-16BE")]
    public void FileThatAnotherToolRewrote_ReadsLikeACleanOne(string encoding)
    {
        using var scratch = new Scratch();
        var text = Small.Replace("40000,", "4.0e4,").Replace("\"fail\",", "\"FAIL\", \"later\": {\"key\": [1,]}, // note");
        File.WriteAllText(scratch["a.json"], text.ReplaceLineEndings("\r\n"), Encoding.GetEncoding(encoding));

        Assert.That(Json(JsonReportReader.Read(scratch["a.json"])), Is.EqualTo(Small));
    }

    [TestCase("\"format\": 1", "\"format\": 2", "it has format 2")]
    [TestCase("\"format\": 1", "\"name\": 1", "not CoSim's")]
    [TestCase("\"format\": 1", "\"format\": 1, \"format\": 1", "not valid JSON")]
    [TestCase("\"fail\"", "fail", "not valid JSON at line 3")]
    [TestCase("\"fail\"", "\"good\"", "result is \"good\", and must be one of pass, fail, incomplete")]
    [TestCase("\"fail\"", "\"pass\"", "holds a violation")]
    [TestCase("\"checked\": 1", "\"checked\": -1", "devices[0].rules[0].checked is -1, and must be a whole number")]
    [TestCase("\"checked\": 1", "\"checked\": 1.5", "checked is 1.5")]
    [TestCase("\"violated\"", "\"other\"", "devices[0].rules[0].violated is missing")]
    [TestCase("\"é\"", "\"\\ud800\"", "must be valid Unicode")]
    [TestCase("\"time_ps\": 1000000", "\"time_ps\": 2305843009213693953", "to 2305843009213693952")]
    [TestCase("\"format\": 1", "\"format\": 1e999", "it has format 1e999")]
    [TestCase("\"format\": 1", "\"format\": \"1\"", "format is \"1\", and must be a whole number")]
    [TestCase("\"devices\"", "\"chips\"", "devices is missing.")]
    [TestCase("\"é\"", "7", "devices[0].instance is 7, and must be a string.")]
    [TestCase("\"é\"", "null", "devices[0].instance is null")]
    [TestCase("\"min\"", "\"least\"", "devices[0].rules[0].bound is \"least\", and must be one of min, max.")]
    [TestCase("\"rules\": [", "\"rules\": [null,", "devices[0] has null in its rules.")]
    [TestCase("\"devices\": [", "\"devices\": [null,", "it has null in its devices.")]
    [TestCase("\"rules\": [", "\"rules\": 3, \"other\": [", "devices[0].rules is null, or the wrong kind of value.")]
    public void Mistake_IsNamed(string good, string bad, string cause) => Assert.That(
        () => JsonReportReader.Parse(Small.Replace(good, bad)),
        Throws.TypeOf<InputException>().With.Message.Contains(cause));

    [TestCase(0, "not UTF-8")]
    [TestCase(1, "larger than the limit of 256 MB")]
    public void File_IsReadUpToTheLimit(int excess, string cause)
    {
        using var scratch = new Scratch();
        using (var file = File.Create(scratch["big.json"]))
        {
            file.WriteByte(0xC0);
            file.SetLength((256 << 20) + excess);
        }

        Assert.That(
            () => JsonReportReader.Read(scratch["big.json"]), Throws.TypeOf<InputException>().With.Message.Contains(cause));
    }

    [Test]
    public void MutatedReport_GivesAResultOrAClearError()
    {
        string[] pieces = ["null", "0", "-1", "1e99", "2305843009213693952", "\"\"", "\"\\ud800\"", "[]", "{}", "[[]]", "}"];
        var random = new Random(7);
        var refused = 0;
        foreach (var lines in Samples.Report.Draw(400).Select(report => Json(report).Split('\n')))
        {
            var place = random.Next(lines.Length);
            lines[place] = random.Next(4) == 0 ? "" : $"{lines[place].Split(':')[0]}: {pieces[random.Next(pieces.Length)]},";
            try
            {
                var read = JsonReportReader.Parse(string.Join('\n', lines));
                Assert.That(Html(Merge(read, read)), Does.EndWith("</html>\n"));
                Assert.That(Xml(read), Does.EndWith("</testsuites>\n"));
            }
            catch (InputException)
            {
                refused++;
            }
        }

        Assert.That(refused, Is.InRange(40, 360));
    }

    [TestCase(0, "not valid JSON")]
    [TestCase(1, "more than the limit of 16 million values")]
    public void Values_AreCountedBeforeTheyAreParsed(int excess, string cause) => Assert.That(
        () => JsonReportReader.Parse("[" + new string(',', 15_999_999 + excess)),
        Throws.TypeOf<InputException>().With.Message.Contains(cause));

    private static List<string> Leaves(JsonNode? node, string path = "") => node switch
    {
        JsonObject fields => [.. fields.SelectMany(field => Leaves(field.Value, $"{path}.{field.Key}"))],
        JsonArray items => [.. items.SelectMany((item, place) => Leaves(item, $"{path}[{place}]"))],
        _ => [$"{path}={node?.ToJsonString()}"],
    };
}
