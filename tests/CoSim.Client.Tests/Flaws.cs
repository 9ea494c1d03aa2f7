using CoSim.Core;

namespace CoSim.Client.Tests;

/// <summary>The mistakes of a part's author.</summary>
internal static class Flaws
{
    private static readonly TimingEvents Events = new();
    private static readonly TimingEvent Rose = Events.Add("it rose"), Fell = Events.Add("it fell");

    private static Part Good => Fuse.Part;

    public static Part Named(string flaw) => flaw switch
    {
        "null" => null,
        "getter throws" => throw new InvalidOperationException("no licence\nfor this"),
        "constructor throws" => Good with { Create = _ => throw new InvalidOperationException("on fire") },
        "unlisted rule" => Good with { Create = context => Use(context.Check(Rule.UnknownInput)) },
        "input as output" => Good with { Create = context => Use(context.Output(Good.Pins[0])) },
        "taken name" => Good with { Name = "ks7308" },
        "later names" => Namesake.Part,
        "upper case" => Good with { Name = "Fuse" },
        "digit first" => Good with { Name = "62256" },
        "65 wires" => WithWires(65),
        "no pins" => Good with { Pins = new() },
        "null rule" => Good with { Rules = [null] },
        "no words" => Good with { Words = 0 },
        "33 bits" => Good with { WordWidth = 33 },
        "129 rules" => WithRules(129),
        "limits" => Good with { Grades = [1, 2, 3], Rules = [Rule.Min("tH", "high", Rose, Fell, [1, 2])] },
        "grade name" => Good with { GradeNames = ["7-E"] },
        "delays" => Good with { Delays = [Delay.Max("tA", "access", 1, 2)] },
        "rows differ" => Good with { Rules = [Rule.Min("tH", "", Rose, Fell, [1]), Rule.Min("tH", "", Fell, Rose, [2])] },
        "two kinds" => Good with { Rules = [Rule.Contention, Rule.Contention with { IsWarning = true }] },
        "null event" => Good with { Rules = [Rule.Min("tH", "high", null, Fell, [1])] },
        "two sets" => Good with { Rules = [Rule.Min("tH", "high", Rose, new TimingEvents().Add("it sank"), [1])] },
        "rule name" => Good with { Rules = [new("a,b", "")] },
        "same grade" => Good with { Grades = [5, 5] },
        "common option" => Good with { Options = [Option.Choice("seed", "", "a")] },
        "option case" => Good with { Options = [Option.Choice("mode", "", "Fast")] },
        "inout" => WithPins(pins => pins.Inout("dq", "")),
        "same pin" => WithPins(pins => pins.Input("clk", "")),
        _ => WithPins(pins => pins.Input(flaw, "")),
    };

    public static Part WithWires(int wires) => WithPins(pins =>
    {
        pins.Input("a", "", 32);
        pins.Input("b", "", wires - 33);
    });

    public static Part WithRules(int count) =>
        Good with { Rules = [.. Enumerable.Range(0, count).Select(i => Rule.Min($"t{i}", "high", Rose, Fell, [1]))] };

    private static Part WithPins(Action<Pinout> add)
    {
        var pins = new Pinout();
        pins.Input("clk", "");
        add(pins);
        return Good with { Pins = pins };
    }

    private static Fuse Use(object _) => new();
}
