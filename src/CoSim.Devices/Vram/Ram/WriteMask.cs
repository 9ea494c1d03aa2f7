using System.Runtime.CompilerServices;
using CoSim.Core;

namespace CoSim.Devices.Vram;

/// <summary>
/// Write-per-bit: which bit planes a RAS cycle may write. In new-mask mode the mask comes from DQ as RAS falls. Once
/// the mask register has been loaded, old-mask mode uses that until a CBRR.
/// </summary>
internal sealed class WriteMask(Die die)
{
    private readonly RasSample we = new(die.Timing, Events.WeChange, Events.WeSampled, die.Capture.Start);
    private readonly RasSample dq = new(die.Timing, Events.MaskChange, Events.MaskSampled, die.Capture.Start);
    private Cell register = Cell.Unset;
    private Origin doubtOrigin;
    private uint doubtful;
    private uint unreported;
    private ulong unknownAtRas;
    private Level weAtRas;
    private Cycle kind;
    private Time rasFell;
    private bool isUsed;

    /// <summary>Names this cycle, once it has left out bits that have never been written.</summary>
    private Origin? leftOut;

    /// <summary>Until a capture shows the mode, it is the old one with an unknown mask, which assumes nothing.</summary>
    public bool IsOld { get; set; } = die.Design.SamplesDsfAtCas && !die.Capture.IsFromPowerUp;

    public ref Cell Register => ref register;

    /// <summary>The planes that this cycle writes.</summary>
    public uint Enabled { get; private set; }

    /// <summary>The planes that this cycle writes or spoils.</summary>
    public uint Touched => Enabled | doubtful;

    /// <summary>DQ has not changed since RAS fell.</summary>
    public bool DqHasHeld => dq.HasHeld;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void NoteChanges(Time now, ulong wires)
    {
        if ((wires & die.Pins.WeWires) != 0)
        {
            we.Changed(now);
        }

        if ((wires & die.Pins.Dq.Mask) != 0)
        {
            dq.Changed(now);
        }
    }

    public void RasFell(Time now, Cycle cycle, in Pins pins)
    {
        we.Sample(now);
        dq.Sample(now);
        (kind, rasFell, isUsed, leftOut) = (cycle, now, false, null);
        if (IsOld)
        {
            die.Habits.MaskWasMeant();
        }

        var isMasked = cycle
            is Cycle.MaskedReadWrite or Cycle.FlashWrite or Cycle.MaskedWriteTransfer or Cycle.MaskedSplitWriteTransfer;
        (weAtRas, unknownAtRas) = (isMasked ? die.Pins.We(pins) : Level.High, pins.Unknown);
        if (isMasked && !IsOld)
        {
            register = weAtRas == Level.Low ? Cell.Of(pins[die.Pins.Dq]) : Cell.Unset;
        }

        var mask = !isMasked ? new(0xFF, 0, default) : weAtRas == Level.Low ? register : Cell.Unset;
        Enabled = (uint)(mask.Value & ~mask.Unknown);
        (unreported, doubtful, doubtOrigin) = (mask.UnsetPlanes, mask.Unknown & ~mask.UnsetPlanes, mask.Origin);
    }

    /// <summary>The level of WE at RAS fall has decided something.</summary>
    public void JudgeWe() => we.Judge();

    /// <summary>The cycle is about to write these planes, so the mask and its timing now matter.</summary>
    public void Use(Time now, uint planes)
    {
        we.Judge();
        if (weAtRas == Level.Low && !IsOld)
        {
            dq.Judge();
            JudgeIntent(planes);
        }

        if ((unreported & planes) is var unknown and not 0)
        {
            unreported &= ~unknown;
            var check = IsOld && weAtRas == Level.Low ? die.Check(Rules.UnsetRegister) : die.UnknownInput;
            var what =
                weAtRas == Level.Unknown ? $"{die.Pins.WeAmong(unknownAtRas)} was X or Z when RAS fell for a write."
                : IsOld ? $"a write used bits 0x{unknown:X2} of the mask register, never loaded."
                : $"bits 0x{unknown:X2} of the write mask on DQ were X or Z when RAS fell.";
            if (die.Provenance.Blame(check, now, what, "Those bits are unknown wherever the cycle writes.") is { } origin)
            {
                Doubt(unknown, origin);
            }
        }
    }

    /// <summary>It is no longer certain whether these planes are written.</summary>
    public void Doubt(uint planes, Origin origin) => (doubtful, doubtOrigin) = (doubtful | planes, origin);

    public Cell Apply(Cell old, Cell data, uint planes)
    {
        var cell = old.With(planes & Enabled, data).Spoil(planes & doubtful, doubtOrigin);
        return (planes & ~Touched & cell.Unknown) != 0 && cell.Origin == Origin.NeverWritten
            ? cell with { Origin = leftOut ??= die.Provenance.AddMaskedWrite(rasFell, Enabled) }
            : cell;
    }

    /// <summary>Only a page's first write tells, since the data of the next differs from the mask in any case.</summary>
    private void JudgeIntent(uint planes)
    {
        if (isUsed || !register.Word.IsKnown)
        {
            return;
        }

        isUsed = true;
        if (kind != Cycle.MaskedReadWrite || !dq.HasHeld)
        {
            die.Habits.MaskWasMeant();
        }
        else if ((planes & ~Enabled) != 0)
        {
            die.Habits.DataWasMask(rasFell, Enabled);
        }
    }
}
