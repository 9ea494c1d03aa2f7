using CoSim.Core;

namespace CoSim.Devices.Vram;

/// <summary>The family's rules that are no row of a timing table. A part lists those that it can report.</summary>
internal static class Rules
{
    public static readonly Rule PowerUp = new("power-up", "the chip is used before its power-up pause and cycles are done");

    public static readonly Rule UnsetRegister =
        new("unset-register", "a write uses a register that was never loaded") { Harm = new("the bits written") };

    public static readonly Rule StopCode = new("stop-code", "a CBRS cycle has a stop code that is not in the table");

    public static readonly Rule SplitWithoutPointer =
        new("split-without-pointer", "a split transfer comes before any full transfer") { Harm = Harms.Destination };

    public static readonly Rule UnknownRead =
        Warning("unknown-read", "a read puts out a word that is unknown; the message says why it is");

    public static readonly Rule RefreshRate =
        Warning("refresh-rate", "the refreshes come too slowly to reach every row within tREF");
    public static readonly Rule EdgeRace =
        Warning("edge-race", "a pin changes at the instant of the strobe that samples it");
    public static readonly Rule ReadWithoutOe = Warning("read-without-oe", "the run has reads, and none ever drove DQ");
    public static readonly Rule AccidentalMask =
        Warning("accidental-mask", "a write's data is also its mask, and the run never gives another mask");
    public static readonly Rule AccidentalTransfer =
        Warning("accidental-transfer", "the run has transfers, and SC never moves");

    public static readonly Rule SplitDirection = Warning("split-direction", "a split transfer runs against the serial port");
    public static readonly Rule TransferWithoutCas = Warning("transfer-without-cas", "a transfer reuses the last tap");
    public static readonly Rule FlashNibble = Warning("flash-nibble", "the two write enables differ in a flash write");
    public static readonly Rule CasInCbr = Warning("cas-in-cbr", "CAS falls again inside a CBR refresh");
    public static readonly Rule IgnoredTransfer =
        Warning("ignored-transfer", "a special read transfer only refreshes its row");
    public static readonly Rule QsfRising =
        Warning("qsf-rising", "a special read transfer starts while QSF is still rising");

    public static readonly Rule LateSerialInput =
        Warning("late-serial-input", "SDQ is still driven as a special read initialization starts").HandOver();

    /// <summary>The rules of every part.</summary>
    public static IEnumerable<Rule> Common =>
    [
        PowerUp, Rule.Contention, Rule.UnknownInput, UnknownRead, Rule.OpenPin,
        RefreshRate, EdgeRace, ReadWithoutOe, AccidentalMask, AccidentalTransfer,
    ];

    /// <summary>The row that <see cref="Retention"/> measures, once for each row of cells.</summary>
    public static Rule RefreshPeriod(double ms) =>
        new(Retention.Symbol, "refresh period of each row") { Bound = Bound.Max, Limits = [Time.Ms(ms)], Harm = Harms.Row };

    /// <summary>Marks a row that needs to see when the controller takes or releases a bus.</summary>
    public static Rule HandOver(this Rule rule) => rule with { IsHandOver = true };

    private static Rule Warning(string name, string description) => new(name, description) { IsWarning = true };
}
