using System.Runtime.CompilerServices;
using CoSim.Core;

namespace CoSim.Devices.Dram;

/// <summary>
/// The data buffers, one for each CAS. Each holds the word of its last read, and OE is a gate in front of that.
/// </summary>
internal sealed class DataOut
{
    private readonly DramPins pins;
    private readonly DramEvents events;
    private readonly PageMode mode;
    private readonly bool drivesAfterWrite;
    private readonly DeviceContext context;
    private readonly TimingChecker timing;
    private readonly Buffer[] buffers;
    private readonly AccessTime fromOe;
    private readonly Time lowZ, hold, dataHold;
    private readonly (Time Hold, Time Off) casOff, rasOff, oeOff, weOff;
    private readonly (Time Hold, Time Off) soonest;
    private Time writeEnds = Time.LongAgo;

    /// <summary>From then on, no strobe can bring the last turn-off forward.</summary>
    private Time settled = Time.LongAgo;

    /// <summary>When the word of the last read is ready for OE to let out.</summary>
    private Time ready;

    public DataOut(DramDesign design, Figures figures, DeviceContext context)
    {
        this.context = context;
        var settings = context.Settings;
        (Time, Time) Off(string name, string heldFor) =>
            (Time.Max(figures.Min(name, settings), figures.Min(heldFor, settings)), figures.Max(name, settings));
        (pins, events, mode, timing) = (design.Pins, design.Events, design.PageMode, context.Timing);
        drivesAfterWrite = design.DrivesAfterWrite;
        buffers = [.. design.CasLanes.Select(lane => new Buffer(lane, context.Output(lane.Output), timing))];
        fromOe = figures.Access("tOEA", settings);
        (lowZ, hold) = (figures.Min("tCLZ", settings), figures.Min("tDOH", settings));
        (casOff, oeOff, weOff) = (Off("tOFF", "tOH"), Off("tOEZ", "tOHO"), figures.TurnOff("tWEZ", settings));
        rasOff = figures["tREZ", Bound.Max] is null ? casOff : figures.TurnOff("tREZ", settings);
        (Time Hold, Time Off)[] byStrobes = IsExtended ? [casOff, rasOff, weOff] : [casOff, rasOff];
        soonest = (byStrobes.Min(one => one.Hold), byStrobes.Min(one => one.Off));
        OeCutsHold = pins.HasOe && byStrobes.Any(one => oeOff.Hold < one.Hold);
        dataHold = timing.Between(design.WriteLanes[0].DataSampled, design.WriteLanes[0].DataChange)?.Limit ?? Time.Zero;
    }

    public bool IsExtended => mode != PageMode.Fast;

    /// <summary>OE can end a word that the strobes have dropped, but whose hold time is still running.</summary>
    public bool OeCutsHold { get; }

    /// <summary>The data bits for which a buffer holds a word from a read. OE low puts that word on the pins.</summary>
    public uint Held { get; private set; }

    /// <summary>The bits of <see cref="Held"/> that OE has enabled.</summary>
    public uint Enabled { get; private set; }

    /// <summary>The word of the last read was valid on the pins before OE turned it off.</summary>
    public bool WasValid { get; private set; }

    public Time OeFell { get; private set; } = Time.LongAgo;

    /// <summary>The last OE fall that let a word out. Where OE is only a gate, any fall counts.</summary>
    public Time OeFellForData { get; private set; } = Time.LongAgo;

    public bool IsIdle
    {
        get
        {
            var isIdle = Enabled == 0;
            for (var i = 0; isIdle && i < buffers.Length; i++)
            {
                isIdle = buffers[i].Output.IsIdle;
            }

            return isIdle;
        }
    }

    /// <summary>The least time from a read's CAS fall, for these data bits, to a change of the pins.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Time LeastDelay(uint planes) =>
        Time.Min((planes & Enabled) != 0 ? hold : Time.Never, (planes & ~Enabled) != 0 ? lowZ : Time.Never);

    /// <summary>Every buffer is off, or so nearly that no strobe from now on can turn it off sooner.</summary>
    public bool IsOffForGood(Time now) => Enabled == 0 && settled <= now;

    public void NoteRelease(Time now, in Edges edges)
    {
        foreach (var buffer in buffers)
        {
            buffer.Bus.NoteRelease(now, edges);
        }
    }

    public void NoteTake(Time now, in Edges edges)
    {
        foreach (var buffer in buffers)
        {
            buffer.Bus.NoteTake(now, edges);
        }
    }

    public void Read(Time now, uint planes, AccessTime valid, Word word, in Pins after)
    {
        (Held, writeEnds, ready, WasValid) = (Held | planes, Time.LongAgo, valid.Time, false);
        foreach (var buffer in buffers)
        {
            if ((buffer.Planes & planes) != 0)
            {
                buffer.CasFell = now;
                buffer.Change(now + hold, valid, word);
                if (!buffer.Output.IsEnabled && !after.IsHigh(pins.Oe))
                {
                    TurnOn(now, buffer, after, buffer.Lane.OnByCas);
                    timing.CloseIfMet(buffer.Lane.OnByOe, OeFell);
                }
            }
        }
    }

    /// <summary>OE has gone low, or to X. <paramref name="strobed"/> has the data bits whose CAS is low.</summary>
    public void OeOpened(Time now, uint strobed, in Pins after)
    {
        (OeFell, OeFellForData) = (now, mode == PageMode.GatedEdo ? now : OeFellForData);
        foreach (var buffer in buffers)
        {
            if ((buffer.Planes & Held) != 0)
            {
                TurnOn(now, buffer, after, buffer.Lane.OnByOe);
                timing.CloseIfMet(buffer.Lane.OnByCas, buffer.CasFell);
            }
        }

        if (mode == PageMode.Edo && (Held & strobed) != 0)
        {
            timing.Open(events.OeKeepsData, now);
        }
    }

    public void OeRose(Time now, uint strobed)
    {
        WasValid |= Enabled != 0 && now + oeOff.Hold >= Time.Max(ready, OeFell + fromOe.Time);
        foreach (var buffer in buffers)
        {
            if (buffer.Output.IsEnabled)
            {
                TurnOff(now, buffer, oeOff);
                timing.Open(buffer.Lane.OffByOe, now);
            }
            else if (OeCutsHold)
            {
                buffer.Output.Disable(now + oeOff.Hold, Time.Never);
            }
        }

        if (mode == PageMode.Edo && Enabled != 0)
        {
            timing.Cancel(events.OeKeepsData);
            timing.Open(events.OeEndsData, now);
            Held &= strobed;
        }

        Enabled = 0;
    }

    /// <summary>CAS has risen while RAS is low. With extended data out, a word is dropped here if OE is high.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CasRose(Time now, uint planes)
    {
        if (mode == PageMode.Edo && (planes & Held & ~Enabled) is var ended and not 0)
        {
            Held &= ~ended;
            timing.Open(events.CasEndsData, now);
        }
    }

    /// <summary>
    /// The strobes no longer hold the word of these data bits: CAS is high, and with extended data out RAS is too.
    /// <paramref name="byCas"/> has the bits whose CAS has just risen.
    /// </summary>
    public void StrobesEnded(Time now, uint planes, uint byCas)
    {
        if (mode == PageMode.Edo && planes == uint.MaxValue)
        {
            timing.Cancel(events.CasEndsData);
            timing.Cancel(events.OeEndsData);
        }

        for (var i = 0; (planes & Held) != 0; i++)
        {
            var buffer = buffers[i];
            if ((buffer.Planes & planes & byCas & Enabled) != 0)
            {
                timing.Open(buffer.Lane.OffByCas, now);
            }

            Drop(now, buffer, planes, (buffer.Planes & byCas) != 0 ? casOff : rasOff);
        }
    }

    /// <summary>
    /// With extended data out, a WE fall ends the word that is held. For the bits that are <paramref name="hidden"/> in a
    /// hidden refresh, it does so only with <see cref="PageMode.GatedEdo"/>.
    /// </summary>
    public void WeFell(Time now, uint hidden)
    {
        for (var i = 0; IsExtended && i < buffers.Length; i++)
        {
            Drop(now, buffers[i], mode == PageMode.Edo ? ~hidden : uint.MaxValue, weOff);
        }
    }

    /// <summary>
    /// WE has fallen after CAS. Without extended data out, a buffer that is on stays on. Its word becomes unknown unless
    /// the write <paramref name="keepsWord"/>, as a read-modify-write does.
    /// </summary>
    public void LateWrite(Time now, bool keepsWord, Word word)
    {
        (writeEnds, Held) = (now + dataHold, drivesAfterWrite ? Held : Enabled);
        foreach (var buffer in buffers)
        {
            if ((buffer.Planes & Held) != 0 && !keepsWord)
            {
                buffer.Change(now, AccessTime.Later(fromOe.From(buffer.CasFell), new(now)), word.Spoil(buffer.Planes));
            }
        }
    }

    /// <summary>Makes the held word unknown, wherever it has yet to appear.</summary>
    public void Corrupt(Time now, uint planes)
    {
        foreach (var buffer in buffers)
        {
            if ((buffer.Planes & planes & Held) != 0)
            {
                buffer.Output.Spoil(now);
            }
        }
    }

    /// <summary>
    /// The data bits that a write samples while the chip itself drives them, or is turning on. The caller reports that, so
    /// neither the contention nor the controller's late release is reported again.
    /// </summary>
    public uint Clashes(Time now, uint sampled, in Pins levels)
    {
        var planes = 0u;
        foreach (var buffer in buffers)
        {
            if (pins.HasCommonData && (buffer.Planes & sampled) != 0
                && (buffer.Output.IsEnabled || buffer.Output.IsDriving(now)))
            {
                buffer.Output.ContentionIsReported = context.ChecksAreOn && levels.IsDriven(buffer.Lane.Output);
                timing.Cancel(buffer.Lane.Released);
                planes |= buffer.Planes & sampled;
            }
        }

        return planes;
    }

    private void TurnOn(Time now, Buffer buffer, in Pins after, TimingEvent edge)
    {
        var valid = after.IsLow(pins.Oe) ? fromOe.From(OeFell) : new(Time.Never);
        (Enabled, OeFellForData) = (Enabled | buffer.Planes, OeFell);
        timing.Cancel(buffer.Lane.OffByOe);
        timing.Cancel(buffer.Lane.OffByCas);
        if (now < writeEnds)
        {
            // OE may fall again (tOEH) before the written data has to end (tDH), so the output waits for that.
            buffer.Output.Reenable(writeEnds, valid);
            return;
        }

        buffer.Output.Reenable(Time.Max(now, buffer.CasFell + lowZ), valid);
        buffer.Bus.ChipTakes(edge, now, after);
    }

    private void Drop(Time now, Buffer buffer, uint planes, (Time Hold, Time Off) delay)
    {
        if ((buffer.Planes & planes & Held) != 0)
        {
            (Held, Enabled) = (Held & ~buffer.Planes, Enabled & ~buffer.Planes);
            TurnOff(now, buffer, delay);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TurnOff(Time now, Buffer buffer, (Time Hold, Time Off) delay)
    {
        if (buffer.Output.IsEnabled)
        {
            settled = Time.Max(settled, now + Time.Max(delay.Off - soonest.Off, delay.Hold - soonest.Hold));
        }

        buffer.Output.Disable(now + delay.Hold, now + delay.Off);
    }

    private sealed class Buffer(CasLane lane, Output output, TimingChecker timing)
    {
        public CasLane Lane => lane;

        public Output Output => output;

        public uint Planes { get; } = lane.Planes;

        public Turnaround Bus { get; } = new(output, timing, lane.Taken, lane.Released);

        public Time CasFell { get; set; }

        public void Change(Time hold, AccessTime valid, Word word) =>
            output.Change(hold, valid, new(word.Value >> lane.Shift, word.Unknown >> lane.Shift));
    }
}
