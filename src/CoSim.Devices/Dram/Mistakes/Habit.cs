using CoSim.Core;

namespace CoSim.Devices.Dram;

/// <summary>
/// Counts cycles that are each legal, but look like a mistake if nothing in the whole run explains them, such as reads
/// with OE never low.
/// </summary>
internal sealed class Habit(Check check)
{
    private bool isExplained;

    public long Count { get; private set; }

    /// <summary>When the first of them began.</summary>
    public Time First { get; private set; }

    public bool IsUnexplained => Count > 0 && !isExplained;

    /// <summary>A cycle counts only while the checks are on.</summary>
    public void Add(Time start)
    {
        if (check.IsLive && Count++ == 0)
        {
            First = start;
        }
    }

    public void Explain() => isExplained = true;

    /// <summary>"the read at 100 ns", or "8 reads from 100 ns on".</summary>
    public string Describe(string noun) => Count == 1 ? $"the {noun} at {First}" : $"{Count} {noun}s from {First} on";

    public void Warn(Time now, string what) => check.Suspect(now, what);
}
