using V1 = CoSim.Protocol.V1;

namespace CoSim.Testing;

/// <summary>A whole simulation of one KM428C258, with a request for each timestep: reads of random contents.</summary>
internal static class Traffic
{
    private const ulong Ras = 1, Cas = 2, Oe = 4, WriteEnables = 0b11000, SerialEnable = 1 << 24;
    private const ulong Buses = 0xFFUL << 15 | 0xFFUL << 25;

    /// <summary>Every <paramref name="faultEvery"/>th precharge is 30 ns, where tRP needs 40.</summary>
    public static IEnumerable<V1.SimulateRequest> Reads(
        int seed, int cycles, int faultEvery = int.MaxValue, string contents = "random")
    {
        var chip = new V1.Instance
        {
            Name = $"tb{seed}.vram",
            Part = "km428c258",
            Grade = 6,
            Options = $"power_up=skip init={contents} seed={seed}",
        };
        yield return Request(new() { Open = new() { ProtocolVersion = 1, Instances = { chip } } });
        var random = new Random(seed);
        var ns = 0L;
        for (var cycle = 1; cycle <= cycles; cycle++)
        {
            var (row, column) = (random.Next(512), random.Next(512));
            yield return Step(ns, Ras | Cas | Oe, row);
            yield return Step(ns += cycle % faultEvery == 0 && cycle > 1 ? 30 : 60, Cas | Oe, row);
            yield return Step(ns += 20, Cas | Oe, column);
            yield return Step(ns += 10, 0, column);
            ns += 70;
        }

        yield return Step(ns, Ras | Cas | Oe, 0);
        yield return Request(new() { TimePs = (ns + 100) * 1000, End = new() });
    }

    private static V1.SimulateRequest Step(long ns, ulong high, int address)
    {
        var pins = new V1.Pins
        {
            Value = high | WriteEnables | SerialEnable | (ulong)address << 6,
            Unknown = Buses,
            Driven = ~Buses,
        };
        return Request(new() { TimePs = ns * 1000, Step = new() { Changes = { pins } } });
    }

    private static V1.SimulateRequest Request(V1.Command command) => new() { Commands = { command } };
}
