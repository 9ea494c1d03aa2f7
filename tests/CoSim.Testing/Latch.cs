namespace CoSim.Testing;

/// <summary>
/// A part small enough to test what surrounds a device. A clock rise stores the bus in its one word, and it drives
/// that word while OE is high.
/// </summary>
internal sealed class Latch(DeviceContext context) : Device
{
    private static readonly Pinout Pinout = new();
    private static readonly TimingEvents Events = new();
    private static readonly TimingEvent ClockRise = Events.Add("CLK rose");
    private static readonly TimingEvent ClockFall = Events.Add("CLK fell");
    private static readonly TimingEvent DataChange = Events.Add("D changed");
    private static readonly Harm TheWord = new("the word");
    private static readonly Cycles Storing = new(1);

    private Word word = new InitialContents(context.Settings)[0];

    public static Pin Clock { get; } = Pinout.Input("clk", "clock");

    public static Pin Enable { get; } = Pinout.Input("oe", "output enable");

    public static Pin Data { get; } = Pinout.Inout("d", "data", 4);

    public static Part Part { get; } = Named("latch", context => new Latch(context));

    public static Part Named(string name, Func<DeviceContext, Device> create, params Option[] options) => new()
    {
        Name = name,
        Description = "a test part",
        Pins = Pinout,
        Grades = [1, 2],
        Words = 1,
        WordWidth = 4,
        Options = options,
        Rules =
        [
            Rule.Min("tH", "clock high", ClockRise, ClockFall, [10, 20], TheWord, says: "CLK was high"),
            Rule.Max("tH", "clock high", ClockRise, ClockFall, [100], says: "CLK was high"),
            Rule.Min("tDH", "data hold", ClockRise, DataChange, [5], TheWord, during: Storing),
            Rule.Contention,
        ],
        Create = create,
    };

    public override void Step(Time now, in Edges edges)
    {
        var (timing, output) = (context.Timing, context.Output(Data));
        timing.Current = edges.After.IsHigh(Enable) ? 0 : Storing.Bits;
        if (edges.Changed(Data))
        {
            timing.Mark(DataChange, now);
        }

        if (edges.Rose(Clock))
        {
            word = edges.After[Data];
            timing.Mark(ClockRise, now);
        }
        else if (edges.Fell(Clock))
        {
            timing.Mark(ClockFall, now);
        }

        if (edges.Rose(Enable))
        {
            output.Change(now, now, word);
            output.Enable(now + Time.Ns(2), now + Time.Ns(10));
        }
        else if (edges.Fell(Enable))
        {
            output.Disable(now, now + Time.Ns(8));
        }
    }

    public override Word Peek(Time now, int address) => word;

    public override void Poke(Time now, int address, Word word) => this.word = word;

    public override string Spoil(Harm harm, Rule rule, Time time)
    {
        word = word.Spoil(0xF);
        return "The word is now unknown.";
    }
}
