using CoSim.Core;

namespace CoSim.Devices;

/// <summary>Reads a time of a part file: a number of nanoseconds, or a text with a unit.</summary>
internal static class Figure
{
    private const decimal MaxPs = 10e12m;

    public static Time Read(TomlEntry entry, bool canBeNegative = false)
    {
        var ps = Picoseconds(entry.Value)
            ?? throw entry.MustBe("a number of nanoseconds, or a text such as \"64 ms\" with the unit ps, ns, us, ms or s");
        return ps < 0 && !canBeNegative
            ? throw entry.MustBe("0 or more", " Where a datasheet allows less, give 0, which asks more of a controller.")
            : Math.Abs(ps) > MaxPs ? throw entry.MustBe("at most 10 s")
            : ps != decimal.Truncate(ps) ? throw entry.MustBe("a whole number of picoseconds")
            : new((long)ps);
    }

    private static decimal? Picoseconds(object? value) => value switch
    {
        long number => number * 1000m,
        double number when !double.IsNaN(number) => (decimal)Math.Clamp(number, -1e15, 1e15) * 1000,
        string text => Time.ParseNanoseconds(text) * 1000,
        _ => null,
    };
}
