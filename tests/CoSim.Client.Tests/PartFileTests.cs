namespace CoSim.Client.Tests;

internal sealed class PartFileTests
{
    [Test]
    public void AFilesLimit_HoldsToThePicosecond([Values] Where where, [Values(77, 76.999)] double precharge)
    {
        using var scratch = new Scratch();
        using var dram = new Chip("mine", new()
        {
            Parts = [scratch.Write("mine.toml", "name = 'mine'\nbase = 'tms417400'\n[timing]\ntRP = { min = 77 }")],
            Options = "power_up=skip",
            Server = where == Where.Server ? PluginServer.Shared.Address : null,
            Token = PluginServer.Token,
            Log = TextWriter.Null,
        });

        dram.Set("ras_n", 1).Set("cas_n", 1).Set("we_n", 1).Set("oe_n", 1).Set("a", 0);
        dram.At(100).Set("ras_n", 0).At(300).Set("ras_n", 1).After(precharge).Set("ras_n", 0).At(600).Set("ras_n", 1);

        Assert.That(dram.End().Violations.Select(one => one.Rule), precharge < 77 ? Is.EqualTo(new[] { "tRP" }) : Is.Empty);
    }

    [Test]
    public void AMissingFile_IsAChipException() => Assert.That(
        () => new Chip("mine", new() { Parts = ["absent.toml"] }),
        Throws.TypeOf<ChipException>().With.Message.Contains("'absent.toml': there is no such file"));
}
