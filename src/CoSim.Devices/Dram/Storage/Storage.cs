using CoSim.Core;

namespace CoSim.Devices.Dram;

/// <summary>The words of one chip: what they hold, how they age, and why those that are unknown are so.</summary>
internal sealed class Storage
{
    private readonly DramDesign design;
    private readonly WeakRows? weakRows;

    /// <summary>No controller can refresh before <paramref name="pauseEnd"/>, so init= contents start to age then.</summary>
    public Storage(DramDesign design, DeviceContext context, Time pauseEnd)
    {
        var (settings, initial) = (context.Settings, new InitialContents(context.Settings));
        var refresh = context.Check(settings.Part.Rules.First(rule => rule is { From: null, Bound: Bound.Max }));
        (this.design, Provenance) = (design, new(design, context));
        Cells = new(design.Rows, design.Columns, design.AllPlanes, initial, CellFaults.Of(design.Faults, settings));
        weakRows = WeakRows.Of(Cells, design.Faults.WeakRows(settings));
        Retention = new(design, Cells, Provenance, refresh, initial.IsKnown ? pauseEnd : null, settings.Capture);
    }

    public CellArray Cells { get; }

    public Retention Retention { get; }

    public Provenance Provenance { get; }

    /// <summary>
    /// A cycle has <paramref name="asked"/> for a row, and <paramref name="reached"/> one. It also refreshes each row that
    /// is a multiple of <paramref name="cycles"/> away.
    /// </summary>
    public void Open(Time now, int asked, int reached, int cycles)
    {
        for (var group = 0; group < design.Rows; group += cycles)
        {
            Retention.Refresh(reached ^ group, now);
            weakRows?.Refresh(reached ^ group, now);
            if (reached != asked)
            {
                // The controller did its part, so a row that a stuck line cuts off must not be reported as starved.
                Retention.Refresh(asked ^ group, now);
            }
        }

        weakRows?.Open(reached);
    }

    public void Close(Time now)
    {
        weakRows?.Close(now);
        Retention.Suspend(false);
    }

    public Word Peek(Time now, int address)
    {
        var (row, column) = int.DivRem(address, design.Columns);
        weakRows?.Leak(row, now);
        return Cells.Read(row, column).Word;
    }

    public void Poke(Time now, int address, Word word)
    {
        var (row, column) = int.DivRem(address, design.Columns);
        weakRows?.Refresh(row, now);
        Cells[row, column] = new(word, Origin.Poked);
        Retention.Restart(row, now);
        Retention.Written(row);
    }

    public void Inspect(Time now, int first, int step, Span<Word?> words) =>
        Cells.Inspect(first, step, hasLeaked: weakRows?.HasLeaked(first / design.Columns, now) == true, words);
}
