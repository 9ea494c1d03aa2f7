using CoSim.Core;
using CoSim.Devices.Dram;

namespace CoSim.Devices.Sdram;

/// <summary>The family's rules that are no row of a timing table.</summary>
internal static class SdramRules
{
    public static readonly Rule PowerUp =
        new("power-up", "the chip is used before its pause, precharge, refreshes and LOAD MODE REGISTER are done");

    public static readonly Rule IllegalCommand = new("illegal-command", "a command comes in a state that forbids it");

    public static readonly Rule ModeRegister =
        new("mode-register", "the mode is reserved, was never loaded, or has a CAS latency that the grade lacks");

    public static readonly Rule PowerUpLevels =
        DramRules.Warning("power-up-levels", "CKE or DQM is not at the maker's level during the power-up pause");

    public static readonly Rule EarlyAutoPrecharge =
        DramRules.Warning(
            "early-auto-precharge", "an auto precharge is due before tRAS, and the maker does not say that it waits");

    public static readonly Rule EarlyPowerDown =
        DramRules.Warning("early-power-down", "CKE goes low within tRFC or tMRD, and the maker does not say that it may");

    public static readonly Rule UnmaskedPrecharge =
        DramRules.Warning("unmasked-precharge", "a PRECHARGE cuts a write burst short while DQM is low");

    public static readonly Rule StoppedClock =
        DramRules.Warning("stopped-clock", "the clock does not run for the power-up pause, or for the end of self refresh");

    public static IEnumerable<Rule> Of(SdramDesign design) =>
    [
        PowerUp, IllegalCommand, ModeRegister, Rule.Contention, Rule.UnknownInput, DramRules.UnknownRead, Rule.OpenPin,
        DramRules.RefreshRate, DramRules.ReadWithoutOe, UnmaskedPrecharge,
        .. design.PowerUp.HasLevels ? [PowerUpLevels] : (Rule[])[],
        .. design.EarlyAutoPrecharge == Sdram.EarlyAutoPrecharge.Warn ? [EarlyAutoPrecharge] : (Rule[])[],
        .. design.EarlyPowerDown == Sdram.EarlyPowerDown.Warn ? [EarlyPowerDown] : (Rule[])[],
        .. design.PowerUp.NeedsClock || design.SelfRefreshExitNeedsClock ? [StoppedClock] : (Rule[])[],
    ];
}
