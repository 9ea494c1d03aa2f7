namespace CoSim.Core;

public enum PinDirection
{
    Input,
    Output,
    Inout,
}

/// <summary>Which level makes a pin act. It decides which signals of a capture can be that pin.</summary>
[Experimental(Unsettled.Id)]
public enum Polarity
{
    ActiveHigh,

    /// <summary>
    /// A capture's signal matches by its plain name, such as <c>RAS</c>, or with a mark, as in <c>/RAS</c> or
    /// <c>ras_n</c>.
    /// </summary>
    ActiveLow,

    /// <summary>
    /// A signal matches only with such a mark. This is for a reset, since in RTL a plain <c>rst</c> is active high.
    /// </summary>
    ActiveLowIfMarked,
}

/// <summary>One port of a part: a wire or a bus, and its place in the packed <see cref="Pins"/>.</summary>
public sealed class Pin
{
    private Polarity? polarity;

    internal Pin(int index, string name, PinDirection direction, int offset, int width, string description, int lanes = 1)
    {
        (Index, Name, Direction, Offset, Width, Description) = (index, name, direction, offset, width, description);
        Mask = (ulong)Word.Ones(width) << offset;
        var each = width / lanes;
        Lanes = lanes == 1 ? [this] : [.. Enumerable.Range(0, lanes).Select(lane => Slice(lane, lane * each, each))];
    }

    /// <summary>Stands for a pin that a part lacks. It has no wires, never changes, and reads as low.</summary>
    [Experimental(Unsettled.Id)]
    public static Pin Absent { get; } = new(-1, "", PinDirection.Input, 0, 0, "");

    public string Name { get; }

    public PinDirection Direction { get; }

    public int Width { get; }

    public string Description { get; }

    /// <summary>The other names by which <c>cosim check</c> finds it in a capture, the likeliest first.</summary>
    [Experimental(Unsettled.Id)]
    public IReadOnlyList<string> Aliases { get; private set; } = [];

    /// <summary>Unless it is declared, a pin whose name ends in <c>_n</c> is active low.</summary>
    [Experimental(Unsettled.Id)]
    public Polarity Polarity =>
        polarity ?? (Name.EndsWith("_n", StringComparison.Ordinal) ? Polarity.ActiveLow : Polarity.ActiveHigh);

    /// <summary>
    /// The equal parts of a bus that the chip drives independently, lowest bits first, such as <c>dq[7:0]</c> and
    /// <c>dq[15:8]</c>. A pin with one lane lists itself.
    /// </summary>
    public IReadOnlyList<Pin> Lanes { get; }

    /// <summary>Its place among the ports. A lane has that of its bus.</summary>
    internal int Index { get; }

    /// <summary>Its place among the <see cref="Lanes"/> of its bus.</summary>
    internal int Lane { get; private init; }

    /// <summary>The place of its lowest wire among all of the part's.</summary>
    [Experimental(Unsettled.Id)]
    public int Offset { get; }

    /// <summary>Its wires. A set of wires has a bit for each of the part's, from bit 0 in the order of the pins.</summary>
    [Experimental(Unsettled.Id)]
    public ulong Mask { get; }

    /// <summary>
    /// Adds <see cref="Aliases"/>, without a mark of polarity: "oe" also finds <c>/OE</c> and <c>oe_n</c>. An alias that
    /// several pins share is a net that joins them, or a vector with a bit for each.
    /// </summary>
    [Experimental(Unsettled.Id)]
    public Pin AlsoCalled(params string[] aliases)
    {
        Aliases = [.. Aliases, .. aliases];
        return this;
    }

    /// <summary>Declares a <see cref="Polarity"/> that the name does not tell.</summary>
    [Experimental(Unsettled.Id)]
    public Pin WithPolarity(Polarity value)
    {
        polarity = value;
        return this;
    }

    public override string ToString() => Name;

    private Pin Slice(int lane, int low, int width) => new(
        Index, width == 1 ? $"{Name}[{low}]" : $"{Name}[{low + width - 1}:{low}]", Direction, Offset + low, width,
        Description)
    {
        Lane = lane,
    };
}

/// <summary>Questions about several pins at once.</summary>
[Experimental(Unsettled.Id)]
public static class PinLists
{
    /// <summary>The outputs and inouts.</summary>
    internal static IEnumerable<Pin> Driven(this IEnumerable<Pin> pins) =>
        pins.Where(pin => pin.Direction != PinDirection.Input);

    /// <summary>Each lane of each output and inout pin. Each has an <see cref="Output"/> of its own.</summary>
    internal static IEnumerable<Pin> DrivenLanes(this IEnumerable<Pin> pins) => pins.Driven().SelectMany(pin => pin.Lanes);

    /// <summary>Each pin, followed by its lanes if it has several: all that a user can name.</summary>
    internal static IEnumerable<Pin> WithLanes(this IEnumerable<Pin> pins) =>
        pins.SelectMany(pin => pin.Lanes.Count > 1 ? pin.Lanes.Prepend(pin) : pin.Lanes);

    /// <summary>"dsf, a[8:4]": the pins and parts of pins that these wires belong to.</summary>
    public static string Names(this IEnumerable<Pin> pins, ulong wires) => string.Join(", ", pins.SelectMany(pin =>
        (wires & pin.Mask) == pin.Mask ? [pin.Name] : Runs((wires & pin.Mask) >> pin.Offset).Select(run => pin.Name + run)));

    /// <summary>A mask of the wires that have this direction.</summary>
    public static ulong Wires(this IEnumerable<Pin> pins, PinDirection direction) =>
        pins.Where(pin => pin.Direction == direction).Aggregate(0UL, (wires, pin) => wires | pin.Mask);

    private static IEnumerable<string> Runs(ulong bits)
    {
        while (bits != 0)
        {
            var high = (int)ulong.Log2(bits);
            var low = high + 1 - (int)ulong.LeadingZeroCount(~(bits << (63 - high)));
            yield return high == low ? $"[{high}]" : $"[{high}:{low}]";
            bits &= (1UL << low) - 1;
        }
    }
}
