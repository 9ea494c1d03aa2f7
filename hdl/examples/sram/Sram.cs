using CoSim.Core;

namespace Example;

/// <summary>A 32K × 8 asynchronous SRAM, with times typical of a 62256. X on a control pin counts as high.</summary>
public sealed class Sram(DeviceContext context) : Device
{
#pragma warning disable format
    private static readonly Pinout Pinout = new();
    private static readonly Pin A  = Pinout.Input("a", "address", 15);
    private static readonly Pin Dq = Pinout.Inout("dq", "data", 8);
    private static readonly Pin Ce = Pinout.Input("ce_n", "chip enable");
    private static readonly Pin Oe = Pinout.Input("oe_n", "output enable");
    private static readonly Pin We = Pinout.Input("we_n", "write enable");

    private static readonly TimingEvents Events = new();
    private static readonly TimingEvent Address = Events.Add("the address changed"), Data = Events.Add("DQ changed");
    private static readonly TimingEvent Start = Events.Add("the write began"), End = Events.Add("the write ended");
    private static readonly TimingEvent Select = Events.Add("CE fell");
    private static readonly Cycles Written = new(1);
    private static readonly Harm TheWord = new("the word"), Everything = new("the whole memory");
    private static readonly Rule Moved = new("address-in-write", "the address changes in a write") { Harm = Everything };

    private static readonly Delay Taa = Delay.Max("tAA", "address or CE to data",      55, 70);
    private static readonly Delay Toe = Delay.Max("tOE", "OE or a write's end to data", 25, 35);
    private static readonly Delay Toh = Delay.Min("tOH", "data hold after the address", 10);
    private static readonly Delay Tlz = Delay.Min("tLZ", "enable to low-Z",             5);
    private static readonly Delay Thz = Delay.Max("tHZ", "disable to high-Z",           20, 25);

    private static readonly CycleType Read  = new("read",  CycleRole.Other, ("address", 15), ("data", 8));
    private static readonly CycleType Write = new("write", CycleRole.Other, ("address", 15), ("data", 8));

    public static Part Part { get; } = new()
    {
        Name = "sram", Description = "32K x 8 asynchronous static RAM",
        Pins = Pinout, Grades = [55, 70], Words = 32768, WordWidth = 8,
        Rules =
        [
            Rule.Min("tWC", "write cycle",             Address, Address, [55, 70], TheWord, Written, "the address stood"),
            Rule.Min("tWP", "write pulse",             Start,   End,     [40, 50], TheWord, says: "the write lasted"),
            Rule.Min("tAW", "address to end of write", Address, End,     [45, 60], TheWord),
            Rule.Min("tCW", "CE to end of write",      Select,  End,     [45, 60], TheWord),
            Rule.Min("tDW", "data to end of write",    Data,    End,     [25, 30], TheWord),
            Moved, Rule.UnknownInput, Rule.Contention,
        ],
        Delays = [Taa, Toe, Toh, Tlz, Thz], CycleTypes = [Read, Write],
        Create = context => new Sram(context),
    };
#pragma warning restore format

    private readonly Word[] memory = context.InitialContents();
    private readonly TimingChecker timing = context.Timing;
    private readonly Settings settings = context.Settings;
    private readonly Output dq = context.Output(Dq);
    private readonly Check unknown = context.Check(Rule.UnknownInput);
    private Time accessed;
    private uint written;

    public override void Step(Time now, in Edges edges)
    {
        var (before, after) = (edges.Before, edges.After);

        // Every hold time is zero, so a write takes the pins from before this timestep, and is judged first.
        if (Writes(before) && !Writes(after)) { Store(now, before[A], before[Dq]); }
        if (Writes(before) && Writes(after) && edges.Changed(A)) { context.Check(Moved).Fail(now, "A changed in a write."); }
        if (MayWrite(after) && !MayWrite(before)) { unknown.Fail(now, "WE was unknown while CE was low."); }
        if (!Writes(before) && Writes(after)) { timing.Mark(Start, now); }
        if (edges.Changed(Dq)) { timing.Mark(Data, now); }
        if (edges.Changed(Ce) && after.IsLow(Ce)) { timing.Mark(Select, accessed = now); }
        if (edges.Changed(A))
        {
            timing.Mark(Address, accessed = now);
            timing.Enter(null);
        }

        if (Reads(before) && !Reads(after)) { dq.Disable(hold: now, off: now + settings[Thz]); }
        if (Reads(after) && (!Reads(before) || edges.Changed(A)))
        {
            var word = after[A].IsKnown ? memory[after[A].Value] : default(Word).Spoil(0xFF);
            dq.Change(hold: now + settings[Toh], valid: accessed + settings[Taa], word);
            dq.Enable(from: now + settings[Tlz], valid: now + settings[Toe]);
            context.Cycles.Note(now, Read, after[A], word);
        }
    }

    public override Word Peek(Time now, int address) => memory[address];

    public override void Poke(Time now, int address, Word word) => memory[address] = word;

    public override string Spoil(Harm harm, Rule rule, Time time)
    {
        foreach (ref var word in harm == TheWord ? memory.AsSpan((int)written, 1) : memory) { word = word.Spoil(0xFF); }
        return harm == TheWord ? $"Word 0x{written:X4} is now unknown." : "The whole memory is now unknown.";
    }

    private static bool Writes(Pins pins) => pins.IsLow(Ce) && pins.IsLow(We);

    private static bool MayWrite(Pins pins) => pins.IsLow(Ce) && !pins[We].IsKnown;

    private static bool Reads(Pins pins) => pins.IsLow(Ce) && pins.IsLow(Oe) && !pins.IsLow(We);

    private void Store(Time now, Word address, Word data)
    {
        memory[written = address.Value] = data;
        context.Check(Moved).Pass();
        if (!address.IsKnown) { unknown.Fail(now, "A was unknown in a write.", Everything); }
        else if (!data.IsKnown) { unknown.Fail(now, "DQ was unknown in a write."); }
        else { unknown.Pass(); }
        context.Cycles.Note(now, Write, address, data);
        timing.Enter(Written);
        timing.Mark(End, now);
    }
}
