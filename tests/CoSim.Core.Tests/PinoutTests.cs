namespace CoSim.Core.Tests;

internal sealed class PinoutTests
{
    [TestCase(8, 1, "dq")]
    [TestCase(18, 2, "dq[8:0] dq[17:9]")]
    [TestCase(4, 4, "dq[0] dq[1] dq[2] dq[3]")]
    public void Lanes_AreNamedAsInVerilog(int width, int lanes, string names) =>
        Assert.That(string.Join(' ', new Pinout().Inout("dq", "", width, lanes).Lanes), Is.EqualTo(names));

    [TestCase(9, 2)]
    [TestCase(9, 3)]
    [TestCase(8, 0)]
    [TestCase(8, 8)]
    public void OtherLanes_AreRefused(int width, int lanes) => Assert.That(
        () => new Pinout().Output("q", "", width, lanes),
        Throws.TypeOf<InputException>().With.Message.Contains("1, 2 or 4 lanes of equal width"));

    [Test]
    public void SeparateDataPins_CountTwiceTowardsTheLimit()
    {
        var pins = new Pinout();
        pins.Input("ras_n", "");
        pins.Input("d", "", 32);

        Assert.That(
            () => pins.Output("q", "", 32, 4),
            Throws.TypeOf<InputException>().With.Message.EqualTo("the pin 'q' makes 65 wires, and a part can have 64."));
    }
}
