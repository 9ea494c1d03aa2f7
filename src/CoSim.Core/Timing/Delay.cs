namespace CoSim.Core;

/// <summary>
/// A datasheet row that is no limit on the controller: an output delay, or a time that classifies a cycle. It is given
/// in nanoseconds for each grade, fastest first, or once for all.
/// </summary>
public sealed class Delay
{
    internal Delay(string symbol, Bound bound, string description, IReadOnlyList<Time> times) =>
        (Symbol, Bound, Description, Times) = (symbol, bound, description, times);

    internal string Symbol { get; }

    internal Bound Bound { get; }

    internal string Description { get; }

    internal IReadOnlyList<Time> Times { get; }

    internal bool IsThreshold { get; init; }

    /// <summary>A time that tells one kind of cycle from another, so a margin does not move it.</summary>
    public static Delay Threshold(string symbol, string description, params double[] ns) =>
        new(symbol, Bound.Min, description, [.. ns.Select(Time.Ns)]) { IsThreshold = true };

    /// <summary>A least delay, such as an output's hold time.</summary>
    public static Delay Min(string symbol, string description, params double[] ns) =>
        new(symbol, Bound.Min, description, [.. ns.Select(Time.Ns)]);

    /// <summary>A greatest delay, such as an access time.</summary>
    public static Delay Max(string symbol, string description, params double[] ns) =>
        new(symbol, Bound.Max, description, [.. ns.Select(Time.Ns)]);
}
