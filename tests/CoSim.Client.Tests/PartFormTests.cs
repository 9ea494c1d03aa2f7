namespace CoSim.Client.Tests;

internal sealed class PartFormTests
{
    [TestCase("upper case", "lower case")]
    [TestCase("digit first", "its name is no Verilog identifier")]
    [TestCase("no pins", "no input")]
    [TestCase("null rule", "Rules is null or holds a null")]
    [TestCase("no words", "0 words")]
    [TestCase("33 bits", "33 bits in a word, and can have 1 to 32")]
    [TestCase("129 rules", "129 rules between two events, and can have 0 to 128")]
    [TestCase("limits", "tH has 2 times for 3 grades")]
    [TestCase("no limit", "tH has 0 times")]
    [TestCase("delays", "tA has 2 times for 0 grades")]
    [TestCase("rows differ", "rows of tH have different limits")]
    [TestCase("two sets", "'it rose' and 'it sank' must come from one TimingEvents")]
    [TestCase("rule name", "'a,b'")]
    [TestCase("same grade", "grade '5' twice")]
    [TestCase("common option", "option 'seed' twice")]
    [TestCase("option case", "values of mode must be in lower case")]
    [TestCase("inout", "Rule.Contention")]
    [TestCase("same pin", "pin 'clk' twice")]
    [TestCase("do", "'do' is a Verilog keyword")]
    [TestCase("a); initial $finish; //", "no Verilog identifier")]
    [TestCase("load", "name of a task")]
    [TestCase("cosim_chip", "starts with 'cosim'")]
    public void MalformedPart_IsRefusedWithTheCause(string flaw, string cause) =>
        Assert.That(() => new Chip(Flaws.Named(flaw)), Throws.TypeOf<ChipException>().With.Message.Contains(cause));

    [Test]
    public void PartAtEachLimit_Runs()
    {
        using var wide = new Chip(Flaws.WithWires(64));
        using var strict = new Chip(Flaws.WithRules(128));
        using var named = new Chip(Flaws.Named(new('p', 64)));

        Assert.That(wide.Set("a", uint.MaxValue).Set("b", int.MaxValue).End().Violations, Is.Empty);
        Assert.That(strict.End().Rules, Has.Count.EqualTo(128));
        Assert.That(named.Set(new('p', 64), 1).End().Violations, Is.Empty);
        Assert.That(() => new Chip(Flaws.Named(new('p', 65))), Throws.TypeOf<ChipException>());
    }
}
