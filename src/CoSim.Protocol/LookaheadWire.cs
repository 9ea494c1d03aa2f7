using CoSim.Core;

namespace CoSim.Protocol;

/// <summary>The mapping of <see cref="Lookahead"/>, which travels with nearly every response.</summary>
internal static class LookaheadWire
{
    public static V1.Lookahead ToWire(this Lookahead lookahead, int instance)
    {
        var wire = new V1.Lookahead { Instance = (uint)instance, Controls = lookahead.Controls };
        foreach (var wake in lookahead.Wakes)
        {
            wire.Wakes.Add(new V1.Wake
            {
                When = ToWire(wake.When),
                UntilPs = wake.Until.Ps,
                After = wake.After == default ? null : ToWire(wake.After),
                WithinPs = wake.Within.Ps,
            });
        }

        wire.Prepared.AddRange(lookahead.Prepared.ConvertAll(answers => new V1.Prepared
        {
            Pin = (uint)answers.Pin,
            On = { answers.On.ConvertAll(ToWire) },
            Shape = { answers.Shape.ConvertAll(Wire.ToWire) },
            Words = { answers.Words.ConvertAll(word => word.Value | (ulong)word.Unknown << 32) },
            IsFinal = answers.IsFinal,
        }));
        return wire;
    }

    public static Lookahead ToCore(this V1.Lookahead wire)
    {
        var lookahead = new Lookahead(Time.Zero, wire.Controls);
        lookahead.Wakes.AddRange(wire.Wakes.Select(wake =>
            new Wake(ToCore(wake.When), new(wake.UntilPs), ToCore(wake.After), new(wake.WithinPs))));
        foreach (var prepared in wire.Prepared)
        {
            var answers = new PreparedAnswers((int)prepared.Pin) { IsFinal = prepared.IsFinal };
            answers.On.AddRange(prepared.On.Select(ToCore));
            answers.Shape.AddRange(prepared.Shape.Select(Wire.ToCore));
            answers.Words.AddRange(prepared.Words.Select(word => new Word((uint)word, (uint)(word >> 32))));
            lookahead.Prepared.Add(answers);
        }

        return lookahead;
    }

    private static V1.Pattern ToWire(Pattern pattern) =>
        new() { Wires = pattern.Wires, High = pattern.High, Low = pattern.Low };

    private static Pattern ToCore(V1.Pattern? wire) => wire is null ? default : new(wire.Wires, wire.High, wire.Low);
}
