namespace CoSim.Captures.Tests;

internal sealed class UndeclaredWidthTests
{
    private const string Strobes = "Time [ns],ras_n,cas_n\n0,1,0x3\n200,0,0x3\n240,0,0x0\n243,0,0x2\n400,1,0x3\n";

    [Test]
    public void ColumnThatIsWiderThanItsPin_IsRefused() => Assert.That(
        () => Checked.Of(Strobes, "msm5118160"),
        Throws.TypeOf<InputException>().With.Message.Contains("in the column 'cas_n' is wider than the pin"));

    [Test]
    public void ItsBits_CanBeMapped() => Assert.That(
        Checked.Of(Strobes, "msm5118160", with: check => check with { Maps = ["lcas_n=cas_n[0]", "ucas_n=cas_n[1]"] })
            .Violations,
        Does.Contain("tCAS@243"));
}
