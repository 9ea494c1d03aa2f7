namespace CoSim.Core;

/// <summary>
/// A datasheet row that is no limit on the controller: an output delay, or a time that classifies a cycle.
/// </summary>
/// <param name="Symbol">The datasheet's symbol.</param>
/// <param name="Bound">Whether the datasheet gives it as a minimum or a maximum.</param>
/// <param name="Description">What it spans.</param>
/// <param name="Times">One for each grade, fastest first.</param>
internal sealed record Delay(string Symbol, Bound Bound, string Description, IReadOnlyList<Time> Times)
{
    /// <summary>It tells one kind of cycle from another, so a margin does not move it.</summary>
    public bool IsThreshold { get; private init; }

    public static Delay Threshold(string symbol, string description, params double[] ns) =>
        Min(symbol, description, ns) with { IsThreshold = true };

    public static Delay Min(string symbol, string description, params double[] ns) =>
        new(symbol, Bound.Min, description, [.. ns.Select(Time.Ns)]);

    public static Delay Max(string symbol, string description, params double[] ns) =>
        new(symbol, Bound.Max, description, [.. ns.Select(Time.Ns)]);
}
