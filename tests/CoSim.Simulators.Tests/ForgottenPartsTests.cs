namespace CoSim.Simulators.Tests;

internal sealed class ForgottenPartsTests
{
    private const string PartFile = "name = \"My_Dram\"\nbase = \"msm5118160\"";
    private const string Icarus = "tb.v:13: error: Unknown module type: my_dram";

    [TestCase(Icarus, PartFile, true)]
    [TestCase("%Error: tb.v:13:3: Cannot find file containing module: 'my_dram'", PartFile, true)]
    [TestCase("%Error: tb.v:42:7: Dotted reference to instance that refers to missing module: 'my_dram'", PartFile, true)]
    [TestCase("%Error: tb.v:42:7: ... that refers to missing module/interface: 'my_dram'", PartFile, true)]
    [TestCase("tb.vhd:30:23: unit \"my_dram\" not found in library \"cosim\"", PartFile, true)]
    [TestCase($"{Icarus}_controller", PartFile, false)]
    [TestCase("my_dram.v:1: syntax error", PartFile, false)]
    [TestCase(Icarus, "[project]\nname = \"my_dram\"", false)]
    public void APartFileBesideTheSources_IsNamed_OnlyIfItsModuleIsMissing(string diagnostics, string toml, bool isNamed)
    {
        using var files = new Scratch();
        files.Write("tb.v", "");
        files.Write("chip.toml", toml);
        var design = new Design { CompilerArguments = new([]) };
        design.AddSource(files["tb.v"]);

        Assert.That(
            ForgottenParts.Hints(design, diagnostics),
            isNamed ? Is.EqualTo([$"cosim: my_dram is in a part file. Add --parts {files["chip.toml"]}"]) : Is.Empty);
    }
}
