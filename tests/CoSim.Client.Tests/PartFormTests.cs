using CoSim.Core;

namespace CoSim.Client.Tests;

internal sealed class PartFormTests
{
    [Test]
    public void RuleWithBothEventsNull_IsRefused() => Assert.That(
        () => Rule.Min("tH", "hold", null!, null!, [5]),
        Throws.TypeOf<InputException>().With.Message.StartsWith("an event of tH is null"));

    [TestCase("upper case", "lower case")]
    [TestCase("digit first", "its name is no Verilog identifier")]
    [TestCase("no pins", "no input")]
    [TestCase("null rule", "Rules is null or holds a null")]
    [TestCase("no words", "0 words")]
    [TestCase("33 bits", "33 bits in a word, and can have 1 to 32")]
    [TestCase("129 rules", "129 rules between two events, and can have 0 to 128")]
    [TestCase("limits", "tH has 2 times for 3 grades")]
    [TestCase("grade name", "the grade '7-E' must be 1 to 16 letters and digits")]
    [TestCase("delays", "tA has 2 times for 0 grades")]
    [TestCase("rows differ", "rows of tH have different limits")]
    [TestCase("two kinds", "contention is both a warning and a violation")]
    [TestCase("two sets", "'it rose' and 'it sank' must come from one TimingEvents")]
    [TestCase("null event", "an event of tH is null")]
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

    [TestCase("wires", 64)]
    [TestCase("timed rules", 128)]
    [TestCase("events", 256)]
    [TestCase("rules", 1024)]
    [TestCase("delays", 1024)]
    [TestCase("options", 1024)]
    [TestCase("grades", 64)]
    [TestCase("words", 1 << 26)]
    [TestCase("word width", 32)]
    [TestCase("name", 64)]
    [TestCase("description", 1024)]
    public void PartAtALimit_Runs_AndOnePastItIsRefused(string what, int limit)
    {
        using var chip = new Chip(Sized(what, limit));

        Assert.That(chip.Set(Sized(what, limit).Pins[^1].Name, 1).End().Violations, Is.Empty);
        Assert.That(() => new Chip(Sized(what, limit + 1)), Throws.Exception.With.Message.Contains($" {limit}"));
    }

    private static Part Sized(string what, int size)
    {
        T[] Many<T>(Func<int, T> make) => [.. Enumerable.Range(0, size).Select(make)];
        var events = new TimingEvents();
        return what switch
        {
            "wires" => Flaws.WithWires(size),
            "timed rules" => Flaws.WithRules(size),
            "events" => Fuse.Part with { Rules = [Rule.Min("t", "", events.Add(""), Last(events, size - 1), [1])] },
            "rules" => Fuse.Part with { Rules = Many(i => new Rule($"r{i}", "")) },
            "delays" => Fuse.Part with { Delays = Many(i => Delay.Max($"t{i}", "", 1)) },
            "options" => Fuse.Part with { Options = Many(i => Option.Number($"o{i}", "", 1)) },
            "grades" => Fuse.Part with { Grades = Many(i => i) },
            "words" => Fuse.Part with { Words = size },
            "word width" => Fuse.Part with { WordWidth = size },
            "name" => Flaws.Named(new('p', size)),
            _ => Fuse.Part with { Description = new('d', size) },
        };
    }

    private static TimingEvent Last(TimingEvents events, int count) =>
        Enumerable.Range(0, count).Select(_ => events.Add("")).ToArray()[^1];
}
