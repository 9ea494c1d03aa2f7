using System.Globalization;
using System.Runtime.CompilerServices;

namespace CoSim.Core;

/// <summary>An instant of simulated time, or the span between two, in picoseconds.</summary>
public readonly record struct Time(long Ps) : IComparable<Time>
{
    public static Time Zero => default;

    /// <summary>The latest instant of a simulation, about 26 days. Sums of two times stay far from overflow.</summary>
    [Experimental(Unsettled.Id)]
    public static Time Limit => new(1L << 61);

    /// <summary>Later than any instant.</summary>
    public static Time Never => new(3L << 60);

    /// <summary>Earlier than any instant.</summary>
    public static Time LongAgo => new(-(3L << 60));

    public static Time Ns(double nanoseconds) => new((long)Math.Round(nanoseconds * 1000));

    public static Time Us(double microseconds) => Ns(microseconds * 1000);

    public static Time Ms(double milliseconds) => Us(milliseconds * 1000);

    /// <summary>The nanoseconds in "45", "7.5 ns" or "4ms", with ps, ns, us, ms or s in any case. Otherwise null.</summary>
    [Experimental(Unsettled.Id)]
    public static decimal? ParseNanoseconds(string text)
    {
        var digits = text.TakeWhile(letter => !char.IsLetter(letter)).Count();
        decimal? scale = text[digits..].TrimEnd().ToLowerInvariant() switch
        {
            "ps" => 1e-3m,
            "" or "ns" => 1,
            "us" or "\u00B5s" or "\u03BCs" => 1e3m,
            "ms" => 1e6m,
            "s" => 1e9m,
            _ => null,
        };
        const NumberStyles Plain = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint;
        return decimal.TryParse(text[..digits].Trim(), Plain, CultureInfo.InvariantCulture, out var number)
            ? Math.Clamp(number, -1e15m, 1e15m) * scale
            : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Time Min(Time a, Time b) => new(Math.Min(a.Ps, b.Ps));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Time Max(Time a, Time b) => new(Math.Max(a.Ps, b.Ps));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Time operator +(Time a, Time b) => new(a.Ps + b.Ps);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Time operator -(Time a, Time b) => new(a.Ps - b.Ps);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool operator <(Time a, Time b) => a.Ps < b.Ps;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool operator >(Time a, Time b) => a.Ps > b.Ps;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool operator <=(Time a, Time b) => a.Ps <= b.Ps;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool operator >=(Time a, Time b) => a.Ps >= b.Ps;

    public decimal Nanoseconds => Ps / 1000m;

    public int CompareTo(Time other) => Ps.CompareTo(other.Ps);

    /// <summary>Exact, and without trailing zeros: "30 ns", "39.999 ns".</summary>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Nanoseconds:0.###} ns");
}
