using CoSim.Core;

namespace CoSim.Client.Tests;

/// <summary>
/// A register with lanes, named grades and an incomplete table. While a bit of OE is high, the chip drives that byte of
/// its word on Q and, for the lower two, on DQ. A clock rise stores DQ in the upper half.
/// </summary>
internal sealed class Bytes(DeviceContext context) : Device
{
    private static readonly Pinout Pinout = new();
    private static readonly Pin Clock = Pinout.Input("clk", "clock");
    private static readonly Pin Enable = Pinout.Input("oe", "an output enable for each byte", 4);
    private static readonly Pin Dq = Pinout.Inout("dq", "data", 16, lanes: 2);
    private static readonly Pin Q = Pinout.Output("q", "the whole word", 32, lanes: 4);
    private static readonly TimingEvents Events = new();
    private static readonly TimingEvent Rise = Events.Add("CLK rose"), Fall = Events.Add("CLK fell");
    private static readonly Delay Access = Delay.Max("tOEA", "OE to data", 10, 11, 12, 13, 14);

    private Word word = new(0x4433_2211);

    /// <summary>In Verilog, "7" is the number 55.</summary>
    public static Part Part { get; } = new()
    {
        Name = "bytes",
        Description = "a test part",
        Pins = Pinout,
        GradeNames = ["55", "6A", "7", "70", "7E"],
        Words = 1,
        WordWidth = 32,
        Rules =
        [
            Rule.Min("tH", "clock high", Rise, Fall, [1, 2, 3, 4, 5]),
            Rule.Max("tH", "clock high", Rise, Fall, []),
            Rule.Contention,
        ],
        Delays = [Access],
        Unchecked = [new("tT", "edges take no time")],
        Create = context => new Bytes(context),
    };

    public override void Step(Time now, in Edges edges)
    {
        if (edges.Rose(Clock))
        {
            word = word.With(0xFFFF_0000, new(edges.After[Dq].Value << 16, edges.After[Dq].Unknown << 16));
            context.Timing.Mark(Rise, now);
        }
        else if (edges.Fell(Clock))
        {
            context.Timing.Mark(Fall, now);
        }

        var (was, @is) = (edges.Before[Enable].Value, edges.After[Enable].Value);
        var lanes = Dq.Lanes.Index().Concat(Q.Lanes.Index());
        foreach (var (index, lane) in lanes.Where(one => ((was ^ @is) >> one.Index & 1) != 0))
        {
            var output = context.Output(lane);
            if ((@is >> index & 1) != 0)
            {
                output.Change(now, now, new(word.Value >> (8 * index), word.Unknown >> (8 * index)));
                output.Enable(now + Time.Ns(2), now + context.Settings[Access]);
            }
            else
            {
                output.Disable(now, now + Time.Ns(8));
            }
        }
    }

    public override Word Peek(Time now, int address) => word;

    public override void Poke(Time now, int address, Word word) => this.word = word;

    public override string Spoil(Harm harm, Rule rule, Time time) => "";
}
