using System.Runtime.CompilerServices;
using CoSim.Core;

namespace CoSim.Devices.Dram;

/// <summary>The words of one chip: what they hold, how they age, and why those that are unknown are so.</summary>
internal sealed class Storage
{
    private readonly ArrayShape shape;
    private readonly WeakRows? weakRows;

    /// <summary>No controller can refresh before <paramref name="pauseEnd"/>, so init= contents start to age then.</summary>
    public Storage(ArrayShape shape, DeviceContext context, Check refresh, Time pauseEnd)
    {
        var (settings, initial) = (context.Settings, new InitialContents(context.Settings));
        (this.shape, Provenance) = (shape, new(shape, context));
        Cells = new(shape.Rows, shape.Columns, shape.AllPlanes, initial, CellFaults.Of(shape.Faults, settings));
        weakRows = WeakRows.Of(Cells, shape.Banks, shape.Faults.WeakRows(settings));
        Retention = new(shape, Cells, Provenance, refresh, initial.IsKnown ? pauseEnd : null, settings.Capture);
    }

    public CellArray Cells { get; }

    public Retention Retention { get; }

    public Provenance Provenance { get; }

    /// <summary>Refreshes a row, and holds it in the sense amplifiers until <see cref="Close"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Open(Time now, int asked, int reached, int cycles)
    {
        Refresh(now, asked, reached, cycles);
        weakRows?.Open(reached / shape.RowsOfBank, reached);
    }

    /// <summary>
    /// Refreshes a row. <paramref name="reached"/> differs from the row that was <paramref name="asked"/> for only with a
    /// stuck address line. Each row that is a multiple of <paramref name="cycles"/> away is refreshed too.
    /// </summary>
    public void Refresh(Time now, int asked, int reached, int cycles)
    {
        for (var group = 0; group < shape.Rows; group += cycles)
        {
            Retention.Refresh(reached ^ group, now);
            weakRows?.Refresh(reached ^ group, now);
            if (reached != asked)
            {
                // The controller did ask for this row, so tREF must not be reported for it when a stuck line is to blame.
                Retention.Refresh(asked ^ group, now);
            }
        }
    }

    public void Close(Time now, int bank = 0)
    {
        weakRows?.Close(now, bank);
        Retention.Suspend(false);
    }

    public Word Peek(Time now, int address)
    {
        var (row, column) = int.DivRem(address, shape.Columns);
        weakRows?.Leak(row, now);
        return Cells.Read(row, column).Word;
    }

    public void Poke(Time now, int address, Word word)
    {
        var (row, column) = int.DivRem(address, shape.Columns);
        weakRows?.Refresh(row, now);
        Cells[row, column] = new(word, Origin.Poked);
        Retention.Poked(row, now);
    }

    /// <summary>Like a poke of each word, but a word that has its initial contents already takes no memory.</summary>
    public void Load(Time now, int address, ReadOnlySpan<Word> words)
    {
        for (var (row, column) = int.DivRem(address, shape.Columns); !words.IsEmpty; row++, column = 0)
        {
            var count = Math.Min(words.Length, shape.Columns - column);
            weakRows?.Refresh(row, now);
            foreach (var word in words[..count])
            {
                if (Cells[row, column] is not { Origin: Origin.NeverWritten, Word: var old }
                    || old.Unknown != word.Unknown || ((old.Value ^ word.Value) & ~word.Unknown) != 0)
                {
                    Cells[row, column] = new(word, Origin.Poked);
                }

                column++;
            }

            Retention.Poked(row, now);
            words = words[count..];
        }
    }

    public void Inspect(Time now, int first, int step, Span<Word?> words) =>
        Cells.Inspect(first, step, hasLeaked: weakRows?.HasLeaked(first / shape.Columns, now) == true, words);
}
