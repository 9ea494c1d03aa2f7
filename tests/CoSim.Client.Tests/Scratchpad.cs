using CoSim.Core;

namespace CoSim.Client.Tests;

/// <summary>
/// A 16 x 4 static RAM with all that a built-in part has: faults, turnaround rules, a capture profile and a first bench.
/// It stores DQ when WE rises, and reads the address that it has when OE falls.
/// </summary>
internal sealed class Scratchpad : Device
{
    private const uint AllBits = 0xF;

    private static readonly Pinout Pinout = new();
    private static readonly Pin A = Pinout.Input("a", "address", 4), Dq = Pinout.Inout("dq", "data", 4);
    private static readonly Pin We = Pinout.Input("we_n", "write enable"), Oe = Pinout.Input("oe_n", "output enable");
    private static readonly TimingEvents Events = new();
    private static readonly TimingEvent WeFall = Event("WE fell", We), WeRise = Event("WE rose", We);
    private static readonly TimingEvent OeFall = Event("OE fell", Oe), OeRise = Event("OE rose", Oe);
    private static readonly TimingEvent Taken = Event("DQ was driven", Dq), Released = Event("DQ was released", Dq);
    private static readonly Delay Access = Delay.Max("tOE", "OE to data", 20), Off = Delay.Max("tOEZ", "OE to high-Z", 15);
    private static readonly FaultOptions Faults = new(rows: 1, columns: 16, width: 4, isDynamic: false);

    private readonly DeviceContext context;
    private readonly Word[] words;
    private readonly CellFaults? faults;
    private readonly Output dq;
    private readonly Turnaround turnaround;
    private int lastRead = -1;

    private Scratchpad(DeviceContext context)
    {
        (this.context, words, dq) = (context, context.InitialContents(), context.Output(Dq));
        (faults, turnaround) = (CellFaults.Of(Faults, context.Settings), new(dq, context.Timing, Taken, Released));
    }

    public static Part Part { get; } = new()
    {
        Name = "scratchpad",
        Description = "a test part",
        Pins = Pinout,
        Words = 16,
        WordWidth = 4,
        Options = Faults.All,
        Rules =
        [
            Rule.Min("tWP", "write pulse", WeFall, WeRise, [40]),
            Rule.Min("tOEP", "OE pulse", OeFall, OeRise, [30]),
            Rule.Min("tOED", "OE rise to the controller's data", OeRise, Taken, [15]) with { IsTurnaround = true },
            Rule.Min("tDZO", "the controller's release to OE fall", Released, OeFall, [0]) with { IsTurnaround = true },
            Rule.Contention,
        ],
        Delays = [Access, Off],
        CaptureProfile = _ => new Profile(),
        FirstBench = part => $$"""
            `timescale 1ns / 1ps
            module tb;
              reg we_n = 1, oe_n = 1;
              wire [3:0] dq = we_n ? 4'bz : 4'd5;
              {{part.Name}} ram (.a(4'd3), .dq(dq), .we_n(we_n), .oe_n(oe_n));
              initial begin
                #10 we_n = 0;
                #40 we_n = 1;
                #10 oe_n = 0;
                #30 $display("read %h", dq);
                $finish;
              end
            endmodule

            """,
        Create = context => new Scratchpad(context),
    };

    public override void Step(Time now, in Edges edges)
    {
        turnaround.NoteRelease(now, edges);
        if (edges.Fell(We))
        {
            context.Timing.Mark(WeFall, now);
        }
        else if (edges.Rose(We))
        {
            words[Reached(edges.Before)] = faults?.Written(edges.Before[Dq], AllBits) ?? edges.Before[Dq];
            context.Timing.Mark(WeRise, now);
        }

        if (edges.Fell(Oe))
        {
            turnaround.ChipTakes(OeFall, now, edges.After);
            context.Timing.Open(OeFall, now);
            dq.Change(now, now, Peek(now, lastRead = Reached(edges.After)));
            dq.Enable(now, now + context.Settings[Access]);
        }
        else if (edges.Rose(Oe))
        {
            context.Timing.Mark(OeRise, now);
            dq.Disable(now, now + context.Settings[Off]);
        }

        turnaround.NoteTake(now, edges);
    }

    public override int SourceOf(Pin output) => lastRead;

    public override Word Peek(Time now, int address) => faults?.Read(address, words[address]) ?? words[address];

    public override void Poke(Time now, int address, Word word) => words[address] = word;

    public override string Spoil(Harm harm, Rule rule, Time time) => Harm.Nothing;

    private static TimingEvent Event(string phrase, Pin pin) => Events.Add(phrase, new(pin.Mask));

    private int Reached(Pins pins) => faults?.Column((int)pins[A].Value) ?? (int)pins[A].Value;

    private sealed class Profile : CaptureProfile
    {
        public override ulong CycleWires => We.Mask | Oe.Mask;

        public override Pins StandIns => new(value: CycleWires, unknown: A.Mask | Dq.Mask, driven: 0);

        public override IEnumerable<(Pin Output, RequiredPins Requires)> Returns =>
            [(Dq, new(CycleWires | A.Mask, Bus: Dq.Mask))];

        public override ulong Blurred(Time now, in Edges edges) => 0;

        public override string Place(Pin output, int source) => $"word {source}";
    }
}
