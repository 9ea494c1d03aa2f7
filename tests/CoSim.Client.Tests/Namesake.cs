using CoSim.Core;

namespace CoSim.Client.Tests;

/// <summary>A part whose every name CoSim took for itself after 0.2.0. Its first step reports its own options.</summary>
internal sealed class Namesake(DeviceContext context) : Device
{
    private static readonly Pinout Pinout = new();
    private static readonly Pin Sampled = Pinout.Input("sampled", "any change is a violation");
    private static readonly Option Limit = Option.Choice("limit", "", "low", "high");
    private static readonly Option Strict = Option.Choice("strict", "", "hardly", "very");
    private static readonly Rule Race = new("edge-race", "a violation, and no warning");

    public static Part Part { get; } = Fuse.Part with
    {
        Name = "msm5118160",
        Pins = Pinout,
        Options = [Limit, Strict],
        Rules = [Race],
        Create = context => new Namesake(context),
    };

    public override void Step(Time now, in Edges edges)
    {
        if (edges.Changed(Sampled))
        {
            context.Check(Race).Fail(now, $"{context.Settings[Limit]} and {context.Settings[Strict]}.");
        }
    }

    public override Word Peek(Time now, int address) => default;

    public override void Poke(Time now, int address, Word word)
    {
    }

    public override string Spoil(Harm harm, Rule rule, Time time) => "";
}
