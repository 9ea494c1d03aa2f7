namespace CoSim.Protocol.Tests;

/// <summary>What a client makes of a description that no CoSim server would send.</summary>
internal sealed class PartWireTests
{
    private const string Code = "x; initial $finish; //";

    private static IEnumerable<TestCaseData> Flaws =>
    [
        Flaw("PartName", "its name is no Verilog identifier", part => part.Name = Code),
        Flaw("PinName", "no Verilog identifier", part => part.Pins[0].Name = Code),
        Flaw("RuleName", "no space or comma", part => part.Rules[0].Name = "t\nH"),
        Flaw("Direction", "no direction", part => part.Pins[0].Direction = (V1.Direction)9),
        Flaw("Width", "a pin can have 1 to 32", part => part.Pins[0].Width = uint.MaxValue),
        Flaw("Delay", "tA has 0 times", part => part.Delays.Add(new V1.PartDelay { Symbol = "tA" })),
        Flaw("Description", "at most 1024", part => part.Description = new('x', 1025)),
    ];

    [TestCaseSource(nameof(Flaws))]
    public void MalformedPart_IsRefused(string cause, Action<V1.Part> damage)
    {
        var wire = Latch.Part.ToWire();
        Assert.That(wire.ToCore().ToWire(), Is.EqualTo(wire));
        damage(wire);

        Assert.That(wire.ToCore, Throws.TypeOf<InputException>().With.Message.Contains(cause));
    }

    private static TestCaseData Flaw(string name, string cause, Action<V1.Part> damage) =>
        new TestCaseData(cause, damage).SetArgDisplayNames(name);
}
