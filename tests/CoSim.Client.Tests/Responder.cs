using CoSim.Core;

namespace CoSim.Client.Tests;

/// <summary>Raises an output 30 ns after its inout pin rises, as a chip on a one-wire bus answers.</summary>
internal sealed class Responder(DeviceContext context) : Device
{
    private static readonly Pinout Pinout = new();
    private static readonly Pin Line = Pinout.Inout("line", "asks"), Ready = Pinout.Output("ready", "answers");

    private readonly Output ready = context.Output(Ready);

    public static Part Part { get; } = Fuse.Part with
    {
        Name = "responder",
        Pins = Pinout,
        Rules = [Rule.Contention],
        Create = context => new Responder(context),
    };

    public override void Step(Time now, in Edges edges)
    {
        if (edges.Rose(Line))
        {
            ready.Change(now, now + Time.Ns(30), new(1));
            ready.Enable(now + Time.Ns(30), now + Time.Ns(30));
        }
    }

    public override Word Peek(Time now, int address) => default;

    public override void Poke(Time now, int address, Word word)
    {
    }

    public override string Spoil(Harm harm, Rule rule, Time time) => "";
}
