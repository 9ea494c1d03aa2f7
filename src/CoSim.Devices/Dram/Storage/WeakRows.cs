using CoSim.Core;

namespace CoSim.Devices.Dram;

/// <summary>
/// The rows that <c>weak_row</c> gives a short retention. Their ones leak to zero, with no report. That is worked out
/// when a row is next opened or looked at, since nothing else can tell.
/// </summary>
internal sealed class WeakRows
{
    private readonly Dictionary<int, (Time Retention, Time Charged)> rows = [];
    private readonly CellArray cells;

    /// <summary>The open row of each bank, if any.</summary>
    private readonly int?[] open;

    private WeakRows(CellArray cells, int banks, IEnumerable<(int Row, Time Retention)> weak)
    {
        (this.cells, open) = (cells, new int?[banks]);
        foreach (var (row, retention) in weak)
        {
            rows[row] = (retention, Time.Zero);
        }
    }

    /// <summary>Null if there are none.</summary>
    public static WeakRows? Of(CellArray cells, int banks, IEnumerable<(int Row, Time Retention)> weak) =>
        weak.Any() ? new(cells, banks, weak) : null;

    /// <summary>The sense amplifiers hold an open row, so it ages only from the end of its cycle.</summary>
    public void Open(int bank, int row) => open[bank] = row;

    public void Close(Time now, int bank)
    {
        if (open[bank] is { } row)
        {
            Refresh(row, now);
            open[bank] = null;
        }
    }

    public void Refresh(int row, Time now)
    {
        Leak(row, now);
        if (rows.TryGetValue(row, out var state))
        {
            rows[row] = state with { Charged = now };
        }
    }

    public bool HasLeaked(int row, Time now) =>
        rows.TryGetValue(row, out var state) && now - state.Charged > state.Retention && Array.IndexOf(open, row) < 0;

    public void Leak(int row, Time now)
    {
        if (HasLeaked(row, now))
        {
            cells.Leak(row);
        }
    }
}
