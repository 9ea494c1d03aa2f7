using CoSim.Core;

namespace CoSim.Devices;

/// <summary>A row of a datasheet's AC table. It has a figure, or a reason why it is not checked.</summary>
/// <param name="Symbol">As written: tRP. A row that replaces a base's keeps the base's spelling.</param>
/// <param name="Place">The line that last changed it.</param>
internal sealed record TimingRow(string Symbol, Place Place)
{
    /// <summary>The family's name for a maker's own symbol.</summary>
    public string? As { get; init; }

    /// <summary>One for each grade, with <see cref="Time.Never"/> for a grade that has none.</summary>
    public IReadOnlyList<Time>? Min { get; init; }

    /// <summary>For each grade, the clocks that <see cref="Min"/> is added to. Null if no grade has any.</summary>
    public IReadOnlyList<int>? Clocks { get; init; }

    /// <summary>Like <see cref="Min"/>.</summary>
    public IReadOnlyList<Time>? Max { get; init; }

    /// <summary>Why the row is listed and not judged. Only such a row can have a negative figure.</summary>
    public string? NotChecked { get; init; }

    /// <summary>0 in the part's own file, 1 in its base's, and so on.</summary>
    public int Depth { get; init; }

    public InputException Error(string message) => Place.Error(message);
}
