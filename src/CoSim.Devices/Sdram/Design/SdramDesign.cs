using CoSim.Core;
using CoSim.Devices.Dram;

namespace CoSim.Devices.Sdram;

/// <summary>What a chip does when an auto precharge would begin before tRAS is met.</summary>
internal enum EarlyAutoPrecharge
{
    /// <summary>It waits, and tRP counts from there.</summary>
    Delay,

    /// <summary>The datasheet does not say, so the model waits and warns.</summary>
    Warn,

    /// <summary>It breaks tRAS.</summary>
    Forbid,
}

/// <summary>What the maker says of CKE going low before tRFC or tMRD is over.</summary>
internal enum EarlyPowerDown
{
    Allow,
    Warn,
    Forbid,
}

/// <summary>All that sets one SDRAM apart from another, besides its figures.</summary>
internal sealed class SdramDesign
{
    private const int MaxRows = 1 << 14, MaxColumns = 1 << 12, LongestBurst = 8;

    public SdramDesign(Datasheet sheet)
    {
        var (banks, rows) =
            (Geometry.PowerOfTwo(sheet, "banks", 4, fallback: 4), Geometry.PowerOfTwo(sheet, "rows", MaxRows));
        var columns = Geometry.PowerOfTwo(sheet, "columns", MaxColumns, least: LongestBurst);
        var width = Geometry.PowerOfTwo(sheet, "width", Word.MaxWidth, least: 4);
        if (banks * rows * columns > PartForm.MaxWords)
        {
            throw sheet.Error(
                "columns", $"{banks} banks of {rows} rows of {columns} columns are more than {PartForm.MaxWords} words.");
        }

        var refreshes = Geometry.PowerOfTwo(sheet, "refresh_cycles", banks * rows, fallback: rows);
        RefreshPeriod.RefuseTooShort(sheet, refreshes);
        Pins = new(banks, rows, columns, width);
        var faults = new FaultOptions(banks * rows, columns, width, isDynamic: true, banks);
        Shape = new(banks * rows, columns, Pins.Dq, refreshes, faults, banks);
        Types = new(int.Log2(banks), int.Log2(rows), int.Log2(columns), Pins);
        RefreshCounter = Option.Number("refresh_counter", "the row that the first AUTO REFRESH reaches", max: refreshes - 1);
        PowerUp = InitializationSequence.Of(sheet);
        EarlyAutoPrecharge = Enum.Parse<EarlyAutoPrecharge>(
            sheet.Choice("early_auto_precharge", ["delay", "warn", "forbid"], "warn"), ignoreCase: true);
        HasConcurrentAutoPrecharge = sheet.Flag("concurrent_auto_precharge", false);
        HasConcurrentPrecharge = sheet.Flag("concurrent_precharge", false);
        HasUninterruptiblePrecharge = sheet.Flag("uninterruptible_precharge", false);
        ForbidsFullPageAutoPrecharge = sheet.Choice("full_page_auto_precharge", ["ignore", "forbid"], "ignore") == "forbid";
        TerminatesOnlyFullPages = sheet.Choice("burst_terminate", ["any", "full-page"], "any") == "full-page";
        AllowsBurstTerminateInRefresh = sheet.Flag("burst_terminate_in_refresh", false);
        ShortestInterleavedBurst = Geometry.PowerOfTwo(sheet, "shortest_interleaved_burst", LongestBurst, 1, least: 1);
        HasActivePowerDown = sheet.Flag("active_power_down", true);
        EarlyPowerDown = Enum.Parse<EarlyPowerDown>(
            sheet.Choice("early_power_down", ["allow", "warn", "forbid"], "warn"), ignoreCase: true);
        AllowsPowerDownInTxsr = sheet.Flag("power_down_in_txsr", false);
        SuspendsOnlyBursts = sheet.Flag("suspends_only_bursts", false);
        RefreshNeedsTrc = sheet.Flag("refresh_needs_trc", false);
        SelfRefreshNeedsTras = sheet.Flag("self_refresh_needs_tras", false);
        SelfRefreshExitIsClocked = sheet.Flag("self_refresh_exit_is_clocked", false);
        SelfRefreshExitNeedsClock = sheet.Flag("self_refresh_exit_needs_clock", false);
    }

    public SdramPins Pins { get; }

    public ArrayShape Shape { get; }

    public SdramCycleTypes Types { get; }

    public Option RefreshCounter { get; }

    public InitializationSequence PowerUp { get; }

    public EarlyAutoPrecharge EarlyAutoPrecharge { get; }

    /// <summary>Another bank can take a READ, WRITE or PRECHARGE during a burst with auto precharge.</summary>
    public bool HasConcurrentAutoPrecharge { get; }

    /// <summary>Another bank can take a PRECHARGE then, even if it can take no READ or WRITE.</summary>
    public bool HasConcurrentPrecharge { get; }

    /// <summary>tRP also runs to a PRECHARGE, and a PRECHARGE ALL that closes a row starts it in every bank.</summary>
    public bool HasUninterruptiblePrecharge { get; }

    /// <summary>Whether auto precharge is illegal in a full-page READ or WRITE. If not, A10 is ignored there.</summary>
    public bool ForbidsFullPageAutoPrecharge { get; }

    public bool TerminatesOnlyFullPages { get; }

    /// <summary>With no burst under way, BURST TERMINATE need not wait for tRFC or tXSR.</summary>
    public bool AllowsBurstTerminateInRefresh { get; }

    public int ShortestInterleavedBurst { get; }

    /// <summary>Whether CKE low with a row open is a power-down. If not, it is a clock suspend.</summary>
    public bool HasActivePowerDown { get; }

    public EarlyPowerDown EarlyPowerDown { get; }

    public bool AllowsPowerDownInTxsr { get; }

    /// <summary>Outside a burst, CKE may go low only with a NOP or to enter self refresh.</summary>
    public bool SuspendsOnlyBursts { get; }

    /// <summary>tRC also runs from an ACTIVE to an AUTO REFRESH.</summary>
    public bool RefreshNeedsTrc { get; }

    /// <summary>A self refresh must last for tRAS.</summary>
    public bool SelfRefreshNeedsTras { get; }

    /// <summary>The clock must be running again before CKE rises to end a self refresh.</summary>
    public bool SelfRefreshExitNeedsClock { get; }

    /// <summary>A self refresh ends at the clock that sees CKE high, and not as CKE rises.</summary>
    public bool SelfRefreshExitIsClocked { get; }
}
