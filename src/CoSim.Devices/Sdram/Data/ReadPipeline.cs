using System.Runtime.CompilerServices;
using CoSim.Core;
using CoSim.Devices.Dram;

namespace CoSim.Devices.Sdram;

/// <summary>
/// Carries the words of reads to DQ. A word that is to be valid at one clock goes out from the clock before, and DQM masks
/// it one clock before that.
/// </summary>
internal sealed class ReadPipeline(SdramPins pins, DeviceContext context, Storage storage, ModeRegister mode, Clock clock)
{
    private readonly Output[] outputs = [.. pins.Dq.Lanes.Select(context.Output)];
    private readonly uint allPlanes = Word.Ones(pins.Dq.Width);

    /// <summary>The words of which DQM let no bit out.</summary>
    private readonly Habit masked = new(context.Check(DramRules.ReadWithoutOe));

    /// <summary>The word that goes out from the next clock, and at CAS latency 3 the one behind it.</summary>
    private Slot next, later;

    /// <summary>The bits of the word that is on DQ.</summary>
    private uint driven;

    /// <summary>A word is on its way or on DQ, so the next clock changes the outputs or is about to.</summary>
    public bool IsBusy
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => IsPending || driven != 0;
    }

    /// <summary>A word has been read, and DQM is yet to be sampled for it.</summary>
    public bool AwaitsMask
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => later.HasWord;
    }

    /// <summary>A word has yet to go out.</summary>
    public bool IsPending
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => next.HasWord || later.HasWord;
    }

    /// <summary>DQ is off, but DQM has already let through a word that goes out from this clock.</summary>
    public bool IsAboutToDrive => driven == 0 && next is { HasWord: true, Planes: not 0 };

    /// <summary>From the next clock to the first change of DQ. Only a lane that turns on changes as soon as tLZ.</summary>
    public Time LeastDelay
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => next.HasWord && (next.Planes & ~driven) != 0 ? mode.Soonest
            : driven != 0 ? mode.SoonestEnd
            : Time.Never;
    }

    /// <summary>The last clock at which a word was valid on DQ.</summary>
    public Moment LastWord { get; private set; } = Moment.None;

    /// <summary>Where the last word that went out is stored, as a row and a column.</summary>
    public (int? Row, int Column) Source { get; private set; }

    /// <summary>Comes first at each clock.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void NoteClock(Moment now)
    {
        if (driven != 0)
        {
            LastWord = now;
        }
    }

    /// <summary>
    /// Drops the read words that a WRITE cuts off. The one that DQM has already let through still goes out.
    /// </summary>
    public void Cancel() => later.HasWord = false;

    /// <summary>Drops every word that has yet to go out.</summary>
    public void Flush() => (next.HasWord, later.HasWord) = (false, false);

    /// <summary>Puts out the word that is due, and moves the one behind it forward.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Shift(Time now)
    {
        if (next.HasWord || driven != 0)
        {
            Drive(now, next.HasWord ? next.Planes : 0);
        }

        if (later.HasWord)
        {
            (next, later.HasWord) = (later, false);
        }
        else
        {
            next.HasWord = false;
        }
    }

    /// <summary>
    /// Adds a word to the pipeline. <paramref name="row"/> is null if a violation has already said why the word is
    /// unknown.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Cell cell, int? row, int column)
    {
        ref var slot = ref Newest;
        slot.HasWord = true;
        slot.Cell = cell;
        slot.Row = row;
        slot.Column = column;
    }

    /// <summary>Samples DQM, and returns whether this clock uses it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Mask(in Pins levels)
    {
        if (next.HasWord)
        {
            next.Planes = pins.PlanesOf(~levels[pins.Dqm].Value);
        }

        return next.HasWord;
    }

    /// <summary>Corrupts the word that was added at this clock.</summary>
    public void CorruptNewest(Origin origin) => Corrupt(ref Newest, origin);

    /// <summary>Corrupts the word that DQM masks at this clock, and returns whether there is one.</summary>
    public bool CorruptMasked(Origin origin)
    {
        Corrupt(ref next, origin);
        return next.HasWord;
    }

    /// <summary>The run ends. DQM is an SDRAM's output enable, so one that masked every read is likely a mistake.</summary>
    public void Finish(Time now)
    {
        if (masked.Count > 0 && driven == 0 && LastWord == Moment.None)
        {
            masked.Warn(now, $"no read ever drove DQ: DQM masked {masked.Describe("word")}. "
                + "Lower it two clocks before each word of a read.");
        }
    }

    private ref Slot Newest
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref mode.Latency == 2 ? ref next : ref later;
    }

    private void Corrupt(ref Slot slot, Origin origin) =>
        (slot.Cell, slot.Row) = (slot.Cell.Corrupt(origin, allPlanes), null);

    private void Drive(Time now, uint planes)
    {
        var (window, (value, unknown)) = (mode.Window, next.Cell.Word);
        for (var lane = 0; lane < outputs.Length; lane++)
        {
            var (output, shift) = (outputs[lane], 8 * lane);
            if ((planes >> shift & 1) != 0)
            {
                output.Change(now + window.TOH, window.TAC.From(now), new(value >> shift, unknown >> shift));
                output.Enable(now + window.TLZ, window.TAC.From(now));
            }
            else
            {
                KeepOff(now, output, window);
            }
        }

        driven = planes;
        if (planes != 0)
        {
            Source = (next.Row, next.Column);
            var shown = next.Cell with { Word = new(value, unknown & planes) };
            if (next.Row is { } row && !storage.Retention.ReportsLapse(row, now, shown) && shown.Unknown != 0)
            {
                storage.Provenance.Explain(now, shown, row, next.Column);
            }
        }
        else if (next.HasWord)
        {
            masked.Add(now + clock.Period);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void KeepOff(Time now, Output output, OutputWindow window)
    {
        if (output.IsEnabled)
        {
            output.Disable(now + window.TOH, now + window.THZ);
        }

        if (next.HasWord)
        {
            output.NoteMasked(now + window.TAC.Time, now + clock.Period + window.TOH, "DQM was high two clocks before it");
        }
    }

    private struct Slot
    {
        public bool HasWord;
        public Cell Cell;
        public int? Row;
        public int Column;

        /// <summary>The bits that DQM lets out.</summary>
        public uint Planes;
    }
}
