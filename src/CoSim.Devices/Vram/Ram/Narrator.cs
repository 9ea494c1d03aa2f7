using CoSim.Core;
using static CoSim.Devices.Vram.CycleTypes;

namespace CoSim.Devices.Vram;

/// <summary>Tells the cycle log what each cycle is, as its edges make that known.</summary>
internal sealed class Narrator(Die die, RowCycle row)
{
    private readonly CycleLog log = die.Context.Cycles;
    private readonly CycleType registerRead = die.Design.RegisterCyclesOpenARow ? ReadRegister : Register;

    /// <summary>On a part with several kinds of CBR, the plain one stands for one whose kind is not known.</summary>
    private readonly bool hasPlainCbr = die.Context.Settings.Part.CycleTypes.Contains(Of(Cycle.Cbr));
    private Word written;

    private Word Mask => new(row.Mask.Enabled, row.Mask.Touched & ~row.Mask.Enabled);

    public void RasFell(Time now, bool isHidden)
    {
        var second = row.Kind == Cycle.FlashWrite ? row.Colour.Word : new(0, uint.MaxValue);
        var kind = row.Kind == Cycle.Cbr && !hasPlainCbr ? Cycle.Unknown : row.Kind;
        log.Begin(now, isHidden ? HiddenRefresh : Of(kind), row.Address, second, Mask);
    }

    /// <summary>The first access of a row belongs to the cycle that RAS began. Each further one is a cycle too.</summary>
    public void CasFell(Time now)
    {
        written = new(0, uint.MaxValue);
        if (row.Accesses > 1 || row.Kind.IsIn(During.Cbr))
        {
            log.Begin(now, RowOpen, row.Address);
        }
    }

    public void Tapped(Word tap) => log.Become(Of(row.Kind), row.Address, tap, Mask);

    /// <summary>The word is shown only once <see cref="Drove"/> says that it went out.</summary>
    public void Fetched(Access access, Word data)
    {
        Name(access, data, registerRead, Read, PageRead);
        log.Drove(false);
    }

    public void Drove() => log.Drove(true);

    /// <summary>A nibble that is not written shows as unknown.</summary>
    public void Wrote(Access access, Word dq, uint planes, CycleType timing)
    {
        written = written.With(planes, dq);
        var (first, page) = access.Target == Target.Block ? (BlockWrite, PageBlock)
            : row.Kind == Cycle.MaskedReadWrite && timing != Modify ? (MaskedWrite, PageMasked)
            : (timing, timing == Modify ? PageModify : PageWrite);
        Name(access, written, access.Target == Target.MaskRegister ? LoadMask : LoadColour, first, page);
    }

    public void RasRose(Time now, bool wasSelfRefresh)
    {
        if (wasSelfRefresh)
        {
            log.Become(SelfRefresh);
        }
        else if (row.IsRasOnly)
        {
            log.Become(RasOnly, row.Address);
        }

        log.End(now);
    }

    private void Name(Access access, Word data, CycleType ofRegister, CycleType first, CycleType page)
    {
        if (access.IsInArray)
        {
            var type = row.Kind.IsIn(During.Cbr) ? CounterTest : row.Accesses > 1 ? page : first;
            log.Become(type, row.Address, access.Column, data, Mask);
        }
        else
        {
            log.Become(ofRegister, data);
        }
    }
}
