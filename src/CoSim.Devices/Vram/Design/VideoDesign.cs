using CoSim.Core;
using CoSim.Devices.Dram;

namespace CoSim.Devices.Vram;

/// <summary>The pins that a video RAM has besides the <see cref="DramPins"/>. DSF and QSF can be absent.</summary>
internal sealed record VideoPins(Pin Dsf, Pin Sc, Pin Se, Pin Sdq, Pin Qsf);

/// <summary>All that sets one video RAM apart from another, besides its figures.</summary>
internal sealed class VideoDesign : DramDesign
{
    private const int MaxClocks = 1024;

    public VideoDesign(Datasheet sheet, Geometry geometry, DramPins pins, VideoPins video, PortKind port)
        : base(sheet, geometry, pins)
    {
        (Video, Port) = (video, port);
        PowerUp = PowerUp with { NeedsOeHigh = sheet.Flag("power_up_dt_high", false) };
        PowerUpClocks = sheet.Number("power_up_sc_cycles", 0, MaxClocks, 0);
        VideoEvents = new(Events.All, pins, video, Requires);

        // SE is one of the wires that are no selector.
        var cycles = CellArray.Candidates(new(0, (uint)pins.Selectors)).SelectMany(levels =>
            new[] { Decode(new((ulong)levels, 0, 0)), Decode(new((uint)levels | ~pins.Selectors, 0, 0)) });
        VideoTypes = new(Types, [.. cycles]);
    }

    public VideoPins Video { get; }

    public PortKind Port { get; }

    /// <summary>The SC cycles that power-up needs before the first transfer.</summary>
    public int PowerUpClocks { get; }

    public VideoEvents VideoEvents { get; }

    public VideoCycleTypes VideoTypes { get; }

    /// <summary>Each CAS fall samples DSF, to choose a word or a block, and the mask or the colour register.</summary>
    public bool SamplesDsfAtCas => Port == PortKind.Split;

    /// <summary>A4 to A7 carry the stop code of a CBRS.</summary>
    public override uint CbrWires => 0xF0;

    public override Cycle Decode(in Pins pins)
    {
        var (cas, dtOe, we) = (pins.Level(Pins.Cas[0]), pins.Level(Pins.Oe), Pins.WeLevel(pins));
        return Port switch
        {
            PortKind.Split => VideoCycles.OfSplit(cas, dtOe, we, pins.Level(Video.Dsf)),
            PortKind.DoubleBuffered =>
                VideoCycles.OfDoubleBuffered(cas, dtOe, we, pins.Level(Video.Se), pins.Level(Video.Dsf)),
            _ => VideoCycles.OfSingle(cas, dtOe, we, pins.Level(Video.Se)),
        };
    }
}
