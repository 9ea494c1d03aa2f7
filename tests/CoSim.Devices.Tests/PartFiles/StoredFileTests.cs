namespace CoSim.Devices.Tests.PartFiles;

/// <summary>Users keep their part files, so those in <c>tests/data/parts</c> must mean the same to every release.</summary>
internal sealed class StoredFileTests
{
    [TestCase("0.3.0", "dram", ExpectedResult = "60/70, 1048576 x 16, tRP 40 ns/52.5 ns, "
        + "ras_n lcas_n ucas_n we_n oe_n a:11 dq:16")]
    [TestCase("0.3.0", "vram", ExpectedResult = "7/10, 131072 x 8, tRP 55 ns/80 ns, "
        + "ras_n cas_n dt_oe_n wel_n weu_n dsf a:9 dq:8 sc se_n sdq:8")]
    [TestCase("0.3.0", "sdram", ExpectedResult = "6A/75, 1048576 x 32, tRP 18 ns/20 ns, "
        + "clk cke cs_n ras_n cas_n we_n ba a:11 dqm:4 dq:32")]
    public string PartFileOfARelease_GivesTheSameChip(string version, string family)
    {
        var path = Datasheet.PathOf($"parts/{version}/{family}.toml");

        var part = UserParts.Read([new(path, File.ReadAllText(path))]).Single();

        return $"{string.Join('/', part.GradeNames)}, {part.Words} x {part.WordWidth}, "
            + $"tRP {string.Join('/', part.Rules.Single(rule => rule.Name == "tRP").Limits)}, "
            + string.Join(' ', part.Pins.Select(pin => pin.Width == 1 ? pin.Name : $"{pin.Name}:{pin.Width}"));
    }
}
