namespace CoSim.Devices.Tests;

/// <summary>
/// Short runs of SC across the end of a half, while the random port does cycles of every kind at any phase. Some of
/// them come too near the boundary to be legal.
/// </summary>
internal static class ScanOut
{
    public static void Draw(RamBench bench, Random random, int runs)
    {
        for (var run = 0; run < runs; run++)
        {
            bench.Cbr().Next().Transfer(tap: (random.Next(2) * 256) + 255 - random.Next(40), row: random.Next(4));
            var (period, words) = (random.Next(60, 120), random.Next(8) == 0 ? 330 : 60);
            var end = bench.Origin + (period * words);
            for (var word = 0; word < words; word++)
            {
                bench.Sc(word * period, high: 30);
            }

            while (bench.Next(random.Next(300)).Origin < end)
            {
                Cycle(bench, random);
            }
        }
    }

    private static RamBench Cycle(RamBench bench, Random random) => random.Next(14) switch
    {
        0 => bench.Dsf().Cbr().Next(),
        1 => bench.SetStops((16 << random.Next(5)) - 16),
        2 => bench.Ras().Cas().Oe().Next(),
        3 => bench.Write(random.Next(256)),
        4 => bench.Dsf().Mask(0x0F).Transfer(),
        5 => bench.Dsf().Dt(750).Cbr().Cas(300).Next(),
        6 => bench.Ras().Cas(up: 1000).Oe(150, 1100).Next(1000).Dsf().Transfer(),
        _ => bench.Dsf().Dt(100).Ras(200, random.Next(4)).Cas(60, 200, 30, random.Next(256)).Next(300),
    };
}
