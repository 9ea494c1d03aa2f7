using System.IO.Enumeration;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace CoSim.Simulator.Tests.Installing;

internal sealed class NoticeTests
{
    private static readonly string Notices = File.ReadAllText(Repository.File("licenses/README.md"));

    [Test]
    public void EveryBundledPackage_HasARow()
    {
        var scripts = Directory.GetFiles(Repository.File("src"), "*.min.js", SearchOption.AllDirectories)
            .Select(path => Path.GetFileName(path).Split('.')[0]);
        var bundled = Packages("build/lib/cosim/cosim.deps.json").Concat(CompiledIntoTheBridge()).Concat(scripts).ToList();
        var patterns = Notices.Split('\n').Where(line => line.StartsWith("| ", StringComparison.Ordinal))
            .SelectMany(row => Regex.Matches(row.Split('|')[2], "`(.*?)`")).Select(match => match.Groups[1].Value).ToList();

        Assert.That(bundled, Is.SupersetOf(new[] { "System.CommandLine", "Google.Protobuf", "wavedrom" }));
        Assert.That(
            bundled.Where(name => !patterns.Any(pattern => FileSystemName.MatchesSimpleExpression(pattern, name))),
            Is.Empty);
    }

    [Test]
    public void EveryLicenceThatIsNamed_TravelsWithTheBuild() => Assert.That(
        Regex.Matches(Notices, @"[\w.-]+\.(txt|LICENSE)\b").Select(match => match.Value).Append("LICENSE").Distinct(),
        Is.EquivalentTo(
            Directory.GetFiles(Repository.File("build/lib/cosim/licenses")).Select(Path.GetFileName).Except(["README.md"])));

    private static JsonNode Read(string file) => JsonNode.Parse(File.ReadAllText(Repository.File(file)));

    private static IEnumerable<string> Packages(string dependencies) =>
        from library in Read(dependencies)["libraries"].AsObject()
        where (string)library.Value["type"] != "project"
        select library.Key.Split('/')[0].Replace("runtimepack.", "");

    /// <summary>Those with code to run, unlike the compilers and analyzers.</summary>
    private static IEnumerable<string> CompiledIntoTheBridge() =>
        from target in Read("build/dotnet/obj/CoSim.Bridge/project.assets.json")["targets"].AsObject()
        from library in target.Value.AsObject()
        where (string)library.Value["type"] == "package" && library.Value["runtime"] is not null
        select library.Key.Split('/')[0];
}
