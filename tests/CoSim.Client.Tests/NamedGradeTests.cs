using System.Text.Json.Nodes;
using CoSim.Core;

namespace CoSim.Client.Tests;

/// <summary>Grades that are names, from C# and in reports.</summary>
internal sealed class NamedGradeTests
{
    [TestCase(null, null, "", "7E", 5)]
    [TestCase("6a", null, "", "6A", 2)]
    [TestCase("7", 55, "", "7", 3)]
    [TestCase(null, 55, "", "55", 1)]
    [TestCase(null, 55, "grade=7e", "7E", 5)]
    public void Grade_PicksItsColumn_HereAndOnAServer(string? name, int? number, string options, string shown, int ns)
    {
        foreach (var where in Enum.GetValues<Where>())
        {
            var report = Run(where, name, number, options);

            Assert.That(report.Rules[0].Limit, Is.EqualTo(Time.Ns(ns)));
            Assert.That(report.ToString(), Does.StartWith($"cosim: chip (BYTES-{shown}):"));
        }
    }

    [Test]
    public void UnknownGrade_ListsTheValidOnes([Values] Where where) => Assert.That(
        () => Run(where, "7X"),
        Throws.TypeOf<ChipException>().With.Message.Contains(
            "'7X' is not a valid grade value for bytes. Valid values: 55, 6A, 7, 70, 7E."));

    [Test]
    public void Merge_GoesByTheName_AndALetteredGradeHasNoNumber()
    {
        using var scratch = new Scratch();
        string[] grades = ["7E", "6A", "70", "7e", "7"];
        string[] files = [.. grades.Select((_, run) => scratch[$"{run}.json"])];
        foreach (var (grade, file) in grades.Zip(files))
        {
            Run(Where.InProcess, grade).Save(file);
        }

        Job.Run([Repository.Cosim, "report", .. files, "-o", scratch["all.json"]]).Exits(0);

        Assert.That(
            JsonNode.Parse(File.ReadAllText(scratch["all.json"]))!["devices"]!.AsArray()
                .Select(chip => $"{chip!["grade_name"]} {chip["grade"] ?? "null"} {chip["rules"]![0]!["checked"]}"),
            Is.EqualTo(["6A null 1", "7E null 2", "7 7 1", "70 70 1"]));
    }

    private static ChipReport Run(Where where, string? name, int? number = null, string options = "")
    {
        var server = PluginServer.Setup(where).Server;
        using var chip = new Chip(
            Bytes.Part,
            new() { GradeName = name, Grade = number, Options = options, Server = server, Token = PluginServer.Token });
        return chip.Set("clk", 0).At(10).Set("clk", 1).At(20).Set("clk", 0).End();
    }
}
