using CoSim.Core;
using CoSim.Devices.Dram;

namespace CoSim.Devices.Sdram;

/// <summary>
/// Hands each command to the class that carries it out, and checks the waits that apply to the whole chip, such as tRFC.
/// </summary>
internal sealed class CommandUnit
{
    private readonly SdramDesign design;
    private readonly DeviceContext context;
    private readonly Storage storage;
    private readonly Clock clock;
    private readonly Initialization initialization;
    private readonly Spacing tRFC, tMRD, tXSR;
    private readonly Spacing? tXSRClocks, shortestSelfRefresh;
    private readonly Harm anyAddressed;
    private Wait wait, exitClocks;
    private Moment selfRefreshEntry;

    public CommandUnit(
        SdramDesign design, SdramTable table, DeviceContext context, Storage storage, Clock clock, HarmTable harms,
        Initialization initialization)
    {
        (this.design, this.context, this.storage, this.clock) = (design, context, storage, clock);
        (this.initialization, Checker) = (initialization, new(context, clock, harms.Add("what it reaches", CorruptReached)));
        (Mode, Refresher) = (new(design, table, context, storage.Provenance, clock), new(design, context, storage));
        Banks = new(design, table, context, storage, clock, Checker, harms);
        Bursts = new(design, table, context, storage, clock, Checker, harms, Mode, Banks);
        Spacing? Of(string name) => Spacing.Of(name, table, context, clock);
        (tRFC, tMRD, tXSR, tXSRClocks) = (Of("tRFC")!, Of("tMRD")!, Of("tXSR")!, Of("tXSR-clocks"));
        shortestSelfRefresh = design.SelfRefreshNeedsTras ? Of("tRAS") : null;
        anyAddressed = harms.Add("all that it may reach", CorruptCandidates);
    }

    public CommandChecker Checker { get; }

    public ModeRegister Mode { get; }

    public Banks Banks { get; }

    public Bursts Bursts { get; }

    public Refresher Refresher { get; }

    public bool HasHadCommands { get; private set; }

    /// <summary>
    /// When tRFC of the last AUTO REFRESH is over. The cycle log counts the refresh as lasting until then.
    /// </summary>
    public Time RefreshEnd { get; private set; } = Time.LongAgo;

    /// <summary>Carries out the <see cref="CommandChecker.Current"/> command, which is no NOP.</summary>
    public void Execute(in Command command, in Pins levels)
    {
        var (now, before, types) = (clock.Now, wait, design.Types);
        var isNop = command.Kind == CommandKind.BurstTerminate && !Bursts.IsBusy
            && (before.Spacing is null || (design.AllowsBurstTerminateInRefresh && before.Spacing != tMRD));
        (HasHadCommands, RefreshEnd) = (true, Time.LongAgo);
        initialization.Judge(clock, command, Banks, Mode);
        switch (command.Kind)
        {
            case CommandKind.Active:
                context.Cycles.Begin(now.Time, types.Active, new((uint)command.Bank), new(command.Address));
                Refresher.Activated(Banks.Activate(command));
                break;
            case CommandKind.Read or CommandKind.Write:
                Bursts.Start(command);
                break;
            case CommandKind.BurstTerminate:
                context.Cycles.Begin(now.Time, types.BurstTerminate);
                Bursts.Terminate();
                break;
            case CommandKind.Precharge:
                var type = command.HasA10 ? types.PrechargeAll : types.Precharge;
                context.Cycles.Begin(now.Time, type, new((uint)command.Bank));
                Bursts.Precharge(command, levels);
                break;
            case CommandKind.AutoRefresh:
                context.Cycles.Begin(now.Time, types.AutoRefresh);
                Refresher.AutoRefresh(now.Time);
                Bursts.MayBeBusy = false;
                Banks.RequireIdle(isRefresh: true);
                (wait, RefreshEnd) = (new(tRFC, now, "an AUTO REFRESH"), now.Time + tRFC.Least);
                break;
            case CommandKind.SelfRefresh:
                context.Cycles.Begin(now.Time, types.SelfRefresh);
                Banks.RequireIdle(isRefresh: true);
                Refresher.EnterSelfRefresh(now.Time);
                CutOffReads();
                selfRefreshEntry = now;
                break;
            default:
                context.Cycles.Begin(now.Time, types.LoadMode, new(command.Address));
                Banks.RequireIdle(isRefresh: false);
                Mode.Load(command);
                wait = new(tMRD, now, "LOAD MODE REGISTER");
                break;
        }

        if (before.Spacing is not null && !isNop && Require(before) && Require(exitClocks))
        {
            (wait, exitClocks) = (wait.Since == now ? wait : default, default);
        }
    }

    /// <summary>
    /// CKE is low with a NOP or LOAD MODE REGISTER. Makers differ on whether it may be within tXSR, tRFC and tMRD.
    /// </summary>
    public void JudgeCkeLow()
    {
        if (wait is not ({ } spacing, var since, var earlier) || (spacing == tXSR && design.AllowsPowerDownInTxsr))
        {
            return;
        }

        if (spacing == tXSR || design.EarlyPowerDown == EarlyPowerDown.Forbid)
        {
            if (!spacing.IsMet(since))
            {
                spacing.Fail(since, Time.Zero, "a clock with CKE low", earlier, null);
            }
        }
        else if (design.EarlyPowerDown == EarlyPowerDown.Warn && clock.IsJudged(since.Time)
            && clock.Now.Time - since.Time is var span && span < spacing.Least)
        {
            context.Check(SdramRules.EarlyPowerDown).Suspect(clock.Now.Time, $"a clock with CKE low came {span} after "
                + $"{earlier}, which takes {spacing.Least}. The datasheet does not say that the chip can power down then.");
        }
    }

    /// <summary>Reports the wires of the command that are X or Z.</summary>
    public void ReportUnknown(in Command command)
    {
        var (wires, isDecoded) = (design.Pins.Label(command.Unknown), command.Kind != CommandKind.Nop);
        var what = isDecoded ? $"{wires} was X or Z in {command}." : $"{wires} was X or Z, so the command is not known.";
        context.FailInput(clock.Now.Time, what, isDecoded ? anyAddressed : Checker.Harm);
    }

    /// <summary>CKE is asynchronous in self refresh, so tXSR counts from when it <paramref name="rose"/>.</summary>
    public void LeaveSelfRefresh(Time rose)
    {
        var now = clock.Now;
        Refresher.LeaveSelfRefresh(rose);
        wait = new(tXSR, new(rose, now.Edge - 1), "CKE rose to end self refresh");
        exitClocks = new(tXSRClocks, now, "the first clock out of self refresh");
        var lead = design.SelfRefreshExitIsClocked ? Time.Zero : now.Time - rose;
        if (shortestSelfRefresh?.IsMet(selfRefreshEntry, lead) == false)
        {
            shortestSelfRefresh.FailAhead(selfRefreshEntry, Time.Zero - lead, "the exit", "its SELF REFRESH", null);
        }
    }

    /// <summary>At a slow clock, a bank can be idle again before its last word is out.</summary>
    private void CutOffReads()
    {
        if (Bursts.Reads.IsPending && !Banks.HasOpenRow)
        {
            Checker.Judge("a word of a READ had yet to come out", null);
        }

        Bursts.Reads.Flush();
    }

    private bool Require(in Wait one) => Checker.Require(one.Spacing, one.Since, one.Earlier, Checker.Harm);

    private string CorruptReached(Origin origin) => Checker.Current.Kind switch
    {
        CommandKind.Active => Banks[Checker.Current.Bank].CorruptRow(origin),
        CommandKind.AutoRefresh => Refresher.Corrupt(origin),
        _ => Bursts.Corrupt(origin),
    };

    /// <summary>Corrupts everything that a command with unknown address bits could have reached.</summary>
    private string CorruptCandidates(Origin origin)
    {
        var (command, pins) = (Checker.Current, design.Pins);
        var unknown = new Pins(0, command.Unknown, 0);
        if (command.Kind is not (CommandKind.Active or CommandKind.Write))
        {
            return command.Kind == CommandKind.LoadModeRegister ? Mode.Corrupt(origin) : Bursts.Corrupt(origin);
        }

        foreach (var index in CellArray.Candidates(new((uint)command.Bank, unknown[pins.Ba].Unknown)))
        {
            var rows = command.Kind == CommandKind.Write ? Banks[index].IsOpen ? [Banks[index].Row] : []
                : CellArray.Candidates(new(command.Address, unknown[pins.A].Unknown))
                    .Select(row => (index * design.Shape.RowsOfBank) + row);
            foreach (var row in rows)
            {
                storage.Cells.Corrupt(row, origin, design.Shape.AllPlanes);
            }
        }

        Bursts.Corrupt(origin);
        return "Each row that it may have reached is now unknown.";
    }

    /// <summary>A time in which only NOPs may come.</summary>
    private readonly record struct Wait(Spacing? Spacing, Moment Since, string Earlier);
}
