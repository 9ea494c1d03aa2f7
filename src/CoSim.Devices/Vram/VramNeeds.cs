using CoSim.Core;
using static CoSim.Devices.Vram.Events;

namespace CoSim.Devices.Vram;

/// <summary>
/// The pins that each rule needs in a capture. A missing WE is taken for low and a missing DSF for high. So a cycle that
/// could be a flash write, which ignores CAS, is taken for one, and the column rules are judged in all the others.
/// </summary>
internal sealed class VramNeeds
{
    private readonly VramDesign design;
    private readonly Dictionary<TimingEvent, Needs> byEvent = [];
    private readonly ulong sc, se, address, column, dq, sdq;
    private readonly Needs kind, decoded, lasting;

    public VramNeeds(VramDesign design, SerialDesign serial, Capture capture)
    {
        var pins = (this.design = design).Pins;
        var (ras, cas, dtOe, we, dsf) = (pins.Ras.Mask, pins.Cas.Mask, pins.DtOe.Mask, pins.WeWires, pins.Dsf.Mask);
        (sc, se, sdq, dq, address) = (serial.Sc.Mask, serial.Se.Mask, serial.Sdq.Mask, pins.Dq.Mask, pins.Address.Mask);
        column = (ulong)(design.Columns - 1) << pins.Address.Offset;
        Selectors = ras | cas | dtOe | we | dsf;
        kind = new(ras | cas) { Blurs = Selectors };
        (decoded, lasting) = (kind | new Needs(Selectors), kind | new Needs(Selectors) { IsLasting = true });
        var access = kind | new Needs(capture.Lacks(we) ? dsf : 0);
        var direction = kind | new Needs(dtOe | we);

        Add(new(ras), RasFall, RasRise);
        Add(kind, CasRise, CbrCasFall, NewCasFall, SelfRefreshEnd);
        Add(access, PageCasFall, Strobe, FirstAccess, RasForAccess);
        Add(new(dtOe), DtOeFall, DtOeChange);
        Add(new(dsf), DsfChange);
        Add(new(sc), ScRise, ScFall);
        Add(new(se), SeRise, SeFall, SeChange);
        Add(Part(sdq), SdqChange);
        Add(Part(address), RowValid, RowChange);
        Add(decoded | Part(dq) | lasting, MaskChange);
        Add(decoded | Part(column), ColumnValid, ColumnChange, TapValid);
        Add(decoded | Whole(column), FirstColumnValid);
        Add(direction, WeRise, ReadCasFall, ReadCasRise, ReadRasRise, ReadOeFall, WeFallAfterRead, LateWrite);
        Add(decoded | Whole(sc), RealTimeEnd);
        Add(lasting, SerialPause);
        Add(lasting | new Needs(sc | se), SerialWrite, SerialSkip);
        Add(lasting | Whole(sc | column), Boundary, NewRegisterClock);
        foreach (var (_, lane) in pins.Enables)
        {
            Add(direction, lane.WeFall, lane.WeRise, lane.TurnOff, lane.EarlyWrite, lane.RasForEarlyWrite);
            Add(direction, lane.DataSampled, lane.RasForData);
            Add(Part((ulong)lane.Planes << pins.Dq.Offset), lane.DataChange);
        }
    }

    /// <summary>RAS, and the pins that tell one kind of cycle from another. SE only tells what a transfer writes.</summary>
    public ulong Selectors { get; }

    public Needs ReturnedOnDq => lasting | Whole(address) | Part(dq) | new Needs(0) { Blurs = sc | se | sdq };

    public Needs ReturnedOnSdq => lasting | Whole(address | sc | se) | Part(sdq) | new Needs(0) { Blurs = dq };

    public Needs Of(Rule row, Capture capture)
    {
        if (row is not { From: { } from, To: { } to })
        {
            return OfNamed(row, capture);
        }

        var needs = byEvent.GetValueOrDefault(from, decoded) | byEvent.GetValueOrDefault(to, decoded) | OfCycles(row);
        return needs with
        {
            // A pulse that the analyser missed makes a span longer. A clock edge matters to all that a cycle decides.
            IsLasting = needs.IsLasting || row.Bound == Bound.Max,
            Blurs = needs.Blurs | (needs.Blurs != 0 ? needs.Wires & (sc | se) : 0)
                | (row.Bound == Bound.Max ? design.Pins.Ras.Mask : 0),
        };
    }

    private static Needs Whole(ulong wires) => new(wires) { Blurs = wires };

    private static Needs Part(ulong bus) => new(0, bus) { Blurs = bus };

    private void Add(Needs needs, params TimingEvent[] events) => Array.ForEach(events, one => byEvent.Add(one, needs));

    /// <summary>The pins whose level at RAS fall can move a cycle into the row's set or out of it.</summary>
    private Needs OfCycles(Rule row)
    {
        if (row.During is not { } cycles || cycles == During.OneAccess || cycles == During.Page)
        {
            // A page has the least width of a single access, and a longer greatest one.
            return row.During == During.Page ? byEvent[Strobe]
                : row.During is not null && row.Bound == Bound.Max ? kind | new Needs(Selectors & ~design.Pins.DtOe.Mask)
                : default;
        }

        var (wires, needs) = (Selectors & ~design.Pins.Ras.Mask, kind);
        bool IsIn(ulong levels) => design.Decode(new(levels, 0, 0)).IsIn(cycles);
        foreach (var levels in CellArray.Candidates(new(0, (uint)wires)))
        {
            for (var rest = wires; rest != 0; rest &= rest - 1)
            {
                var wire = rest & ~(rest - 1);
                needs |= new Needs(IsIn((ulong)levels) == IsIn((ulong)levels ^ wire) ? 0 : wire);
            }
        }

        return needs;
    }

    private Needs OfNamed(Rule rule, Capture capture)
    {
        var past = lasting with { Past = true };
        var (powerUp, all) = (design.PowerUp, Whole(address | dq | sc | se | sdq));
        var seSelects = design.Decode(new(design.Pins.Cas.Mask | se, 0, 0)) == Cycle.PseudoTransfer;
        return rule.Name == Retention.Symbol ? lasting | Whole(address | (seSelects && capture.Lacks(dq) ? se : 0))
            : rule == Rules.RefreshRate ? lasting | Whole(address)
            : rule == Rules.EdgeRace ? kind
            : rule == Rules.ReadWithoutOe || rule == Rules.AccidentalMask ? past | Whole(dq)
            : rule == Rules.AccidentalTransfer ? past | Whole(sc)
            : rule == Rules.PowerUp
                ? past | new Needs((powerUp.SerialClocks > 0 ? sc : 0) | (powerUp.AllowsDummyAccesses ? address : 0))
            : rule == Rule.UnknownInput ? decoded | all
            : rule == Rules.UnknownRead ? past | all
            : rule == Rule.OpenPin ? past | new Needs(sc | se)
            : rule == Rules.UnsetRegister ? past | Whole(dq)
            : rule == Rules.SplitWithoutPointer ? past
            : rule == Rules.StopCode ? decoded | Whole((ulong)RowCycle.StopWires << design.Pins.Address.Offset)
            : rule == Rules.IgnoredTransfer || rule == Rules.QsfRising ? lasting | Whole(sc | column)
            : rule == Rules.CasInCbr ? kind
            : rule == Rules.FlashNibble ? decoded
            : lasting;
    }
}
