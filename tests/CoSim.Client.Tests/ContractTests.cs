using CoSim.Core;

namespace CoSim.Client.Tests;

/// <summary>What the device contract offers beyond the example's needs.</summary>
internal sealed class ContractTests
{
    [Test]
    public void WordWiderThanItsPin_IsCutToIt()
    {
        using var chip = new Chip(Echo.Part, PluginServer.Setup(Where.InProcess, options: "word=511")).Set("clk", 0);

        Assert.That(chip.At(1).Set("clk", 1).At(6).Read("q"), Is.EqualTo(new Word(15)));
    }

    [TestCase(100, "", 0)]
    [TestCase(100.001, "", 1)]
    [TestCase(100, "margin=0.001", 1)]
    public void SpanThatTheDeviceMeasures_IsJudgedLikeAnyOther(double rise, string options, int violations)
    {
        using var chip = new Chip(Echo.Part, PluginServer.Setup(Where.InProcess, options: options)).Set("clk", 0);
        var report = chip.At(rise).Set("clk", 1).End();

        Assert.That(report.Violations, Has.Count.EqualTo(violations));
        Assert.That(report.Rules.Single().Worst, Is.EqualTo(Time.Ns(rise)));
    }

    /// <summary>Puts out its option 5 ns after its clock rises, which must be within 100 ns of power-up.</summary>
    private sealed class Echo(DeviceContext context) : Device
    {
        private static readonly Pinout Pinout = new();
        private static readonly Pin Clock = Pinout.Input("clk", ""), Q = Pinout.Output("q", "", 4);
        private static readonly TimingEvents Events = new();
        private static readonly Rule Wait = Rule.Max("tW", "", Events.Add("power came"), Events.Add("CLK rose"), [100]);
        private static readonly Option Value = Option.Number("word", "", 511);

        public static Part Part { get; } =
            Fuse.Part with { Pins = Pinout, Rules = [Wait], Options = [Value], Create = context => new Echo(context) };

        public override void Step(Time now, in Edges edges)
        {
            if (edges.Rose(Clock))
            {
                context.Check(Wait).Measure(Time.Zero, now);
                context.Output(Q).Change(now, now, Peek(now, 0));
                context.Output(Q).Enable(now, now + Time.Ns(5));
            }
        }

        public override Word Peek(Time now, int address) => new((uint)context.Settings.Number(Value));

        public override void Poke(Time now, int address, Word word) => throw new NotSupportedException();

        public override string Spoil(Harm harm, Rule rule, Time time) => throw new NotSupportedException();
    }
}
