namespace CoSim.Core;

/// <summary>
/// A datasheet row that is no limit on the controller: an output delay, or a time that classifies a cycle. It is given
/// in nanoseconds for each grade, fastest first, or once for all.
/// </summary>
public sealed class Delay
{
    /// <summary>From times that are already read, one for each grade or one for all.</summary>
    [Experimental(Unsettled.Id)]
    public Delay(string symbol, Bound bound, string description, IReadOnlyList<Time> times) =>
        (Symbol, Bound, Description, Times) = (symbol, bound, description, times);

    /// <summary>As the datasheet prints it.</summary>
    [Experimental(Unsettled.Id)]
    public string Symbol { get; }

    /// <summary>Other makers' symbols for it, which the option <c>limit=</c> accepts too.</summary>
    [Experimental(Unsettled.Id)]
    public IReadOnlyList<string> Aliases { get; init; } = [];

    internal Bound Bound { get; }

    /// <summary>What it is, for <c>cosim parts</c>.</summary>
    [Experimental(Unsettled.Id)]
    public string Description { get; }

    /// <summary>As they were given, without <c>limit=</c> and <c>margin=</c>.</summary>
    [Experimental(Unsettled.Id)]
    public IReadOnlyList<Time> Times { get; }

    /// <summary>See <see cref="Threshold"/>.</summary>
    [Experimental(Unsettled.Id)]
    public bool IsThreshold { get; init; }

    /// <summary>See <see cref="After"/>.</summary>
    internal ulong Wires { get; private set; }

    /// <summary>
    /// Says which wires an access time counts from, as a <see cref="Pin.Mask"/>, so that a message can add their delay.
    /// </summary>
    [Experimental(Unsettled.Id)]
    public Delay After(ulong wires)
    {
        Wires = wires;
        return this;
    }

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
