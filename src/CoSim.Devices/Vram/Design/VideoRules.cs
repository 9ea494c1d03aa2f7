using CoSim.Core;
using CoSim.Devices.Dram;
using static CoSim.Devices.Dram.DramRules;
using static CoSim.Devices.Dram.PinRequirements;

namespace CoSim.Devices.Vram;

/// <summary>
/// What a violation can corrupt in a video RAM, besides the <see cref="Corruptions"/>. In a transfer, a fault in the column
/// corrupts the tap.
/// </summary>
internal static class VideoCorruptions
{
    public static readonly Harm Stores = new("all that the cycle writes");
    public static readonly Harm Pointer = new("the serial pointer");

    /// <summary>The pointer that the transfer under way is about to set.</summary>
    public static readonly Harm Tap = new("the new serial pointer");

    public static readonly Harm Register = new("the serial register");
    public static readonly Harm SerialWord = new("the serial word");
    public static readonly Harm Destination = new("the transfer's destination");

    public static bool IsSerial(Harm harm) =>
        harm == Pointer || harm == Tap || harm == Register || harm == SerialWord || harm == Destination;
}

/// <summary>A video RAM's rules that are no row of a timing table, besides the <see cref="DramRules"/>.</summary>
internal static class VideoRules
{
    public static readonly Rule UnsetRegister =
        new("unset-register", "a write uses a register that was never loaded") { Harm = new("the bits written") };

    public static readonly Rule StopCode = new("stop-code", "a CBRS cycle has a stop code that is not in the table");

    public static readonly Rule SplitWithoutPointer =
        new("split-without-pointer", "a split transfer comes before any full transfer")
        {
            Harm = VideoCorruptions.Destination,
        };

    public static readonly Rule AccidentalMask =
        Warning("accidental-mask", "a write's data is also its mask, and the run never gives another mask");

    public static readonly Rule AccidentalTransfer =
        Warning("accidental-transfer", "the run has transfers, and SC never moves");
    public static readonly Rule SplitDirection = Warning("split-direction", "a split transfer runs against the serial port");
    public static readonly Rule TransferWithoutCas = Warning("transfer-without-cas", "a transfer reuses the last tap");
    public static readonly Rule FlashNibble = Warning("flash-nibble", "the two write enables differ in a flash write");
    public static readonly Rule IgnoredTransfer =
        Warning("ignored-transfer", "a special read transfer only refreshes its row");
    public static readonly Rule QsfRising =
        Warning("qsf-rising", "a special read transfer starts while QSF is still rising");

    public static readonly Rule LateSerialInput = Warning(
        "late-serial-input", "SDQ is still driven as a special read initialization starts") with
    { IsTurnaround = true };

    /// <summary>Those that a part can report, each with the pins that a capture must hold for it.</summary>
    public static IEnumerable<Rule> Of(VideoDesign design)
    {
        var (needs, data, sc) = (design.Requires, Whole(design.Pins.In.Mask), design.Video.Sc.Mask);
        var (isSplit, isDouble) = (design.Port == PortKind.Split, design.Port == PortKind.DoubleBuffered);
        (bool Applies, Rule Rule, RequiredPins Requires)[] rules =
        [
            (true, AccidentalMask, needs.Past | data),
            (true, AccidentalTransfer, needs.Past | Whole(sc)),
            (isSplit || isDouble, UnsetRegister, needs.Past | data),
            (isSplit, StopCode, needs.Decoded | Whole((ulong)design.CbrWires << design.Pins.Address.Offset)),
            (isSplit, SplitWithoutPointer, needs.Past),
            (isSplit, SplitDirection, needs.Lasting),
            (isSplit, TransferWithoutCas, needs.Lasting),
            (design.Pins.We.Length > 1 && (isSplit || isDouble), FlashNibble, needs.Decoded),
            (isDouble, IgnoredTransfer, needs.Lasting | Whole(sc | needs.ColumnWires)),
            (isDouble, QsfRising, needs.Lasting | Whole(sc | needs.ColumnWires)),
            (isDouble, LateSerialInput, needs.Lasting),
        ];
        return rules.Where(one => one.Applies).Select(one => one.Rule with { Requires = one.Requires });
    }
}
