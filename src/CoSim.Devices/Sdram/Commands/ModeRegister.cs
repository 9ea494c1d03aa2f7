using System.Globalization;
using System.Runtime.CompilerServices;
using CoSim.Core;
using CoSim.Devices.Dram;

namespace CoSim.Devices.Sdram;

/// <summary>
/// The mode register. Until it holds a valid mode, bursts have one word and their data is unknown. A reserved field is
/// taken as the nearest valid one, for a run that goes on with <c>corrupt=off</c>.
/// </summary>
internal sealed class ModeRegister
{
    private const uint Interleaved = 1 << 3, OperatingMode = 3 << 7, SingleWrite = 1 << 9, Defined = (1 << 10) - 1;
    private const uint FullPage = 7;
    private const string NoMode = "none";
    private const string Unseen = "the capture does not show the mode, and so where a burst ends";
    private const string Consequence = "Each word that is read or written is unknown until a valid mode is loaded.";

    private readonly SdramDesign design;
    private readonly Provenance provenance;
    private readonly Check check;
    private readonly Clock clock;
    private readonly Capture capture;
    private readonly string? grade;

    /// <summary>It covers a mode that was never loaded, unless it is skipped or waived.</summary>
    private readonly Check powerUp;
    private readonly bool skipsPowerUp;

    /// <summary>The rules that count from the last word of a burst.</summary>
    private readonly Check[] afterBursts;

    /// <summary>For CAS latency 2 and 3. Null where the grade has no figures.</summary>
    private readonly OutputWindow?[] windows;

    /// <summary>
    /// Whether a READ or WRITE with no mode is still to be reported. It is not if the mode may have been loaded before a
    /// capture began.
    /// </summary>
    private bool isMissed;

    /// <summary>The command that loaded the mode, if the checks were off then. It is judged at the next use.</summary>
    private Command? unjudged;

    public ModeRegister(SdramDesign design, SdramTable table, DeviceContext context, Provenance provenance, Clock clock)
    {
        var settings = context.Settings;
        (this.design, this.provenance, this.clock, grade) = (design, provenance, clock, settings.GradeName);
        (check, powerUp) = (context.Check(SdramRules.ModeRegister), context.Check(SdramRules.PowerUp));
        (isMissed, skipsPowerUp) = (settings.Capture.IsFromPowerUp, settings.SkipsPowerUp);
        (capture, IsUnseen) = (settings.Capture, !settings.Capture.IsFromPowerUp);
        Rule?[] rules = [table.RuleOf("tWR"), table.RuleOf("tDAL"), table.RuleOf("read-to-write")];
        afterBursts = [.. rules.OfType<Rule>().Select(context.Check)];
        windows = [OutputWindow.Of(table, settings, 2), OutputWindow.Of(table, settings, 3)];
        SoonestEnd = windows.Min(window => window?.SoonestEnd ?? Time.Never);
        Soonest = Time.Min(SoonestEnd, windows.Min(window => window?.TLZ ?? Time.Never));
        (Latency, Fault) = (windows[1] is null ? 2 : 3, Origin.NoMode);
        if (Parse(settings[Preset]) is { } mode)
        {
            Set(mode);
            if (Flaw(mode) is { } flaw)
            {
                throw new InputException($"the option mode={settings[Preset]} {flaw}.");
            }
        }
    }

    public static Option Preset { get; } = new(
        "mode", "what the mode register holds at the start, as for a capture that begins mid-run", NoMode,
        $"0x000 to 0x{Defined:X}", text => text == NoMode || Parse(text) is not null);

    public bool IsLoaded { get; private set; }

    /// <summary>It was loaded before a capture began, or from wires that the capture lacked. It can be any mode.</summary>
    public bool IsUnseen { get; private set; }

    /// <summary>While the mode is not valid, the origin with which every word is corrupted. Otherwise null.</summary>
    public Origin? Fault { get; private set; }

    /// <summary>The burst length. A burst wraps round within a block of that many columns.</summary>
    public int BurstLength { get; private set; } = 1;

    public bool IsFullPage { get; private set; }

    public bool IsInterleaved { get; private set; }

    public bool WritesOneWord { get; private set; }

    public int Latency { get; private set; }

    public OutputWindow Window => windows[Latency - 2]!;

    /// <summary>The least time from a clock's rise to a change of DQ, at any CAS latency.</summary>
    public Time Soonest { get; }

    /// <summary>The least time from a clock's rise to the end of a word that is on DQ, at any CAS latency.</summary>
    public Time SoonestEnd { get; }

    public void Load(in Command command)
    {
        if (capture.JustLacked(design.Pins.AddressWires(Defined)))
        {
            Set(0);
            (IsUnseen, Fault) = (true, Origin.NoMode);
            return;
        }

        Set(command.Address);
        if (!check.IsLive)
        {
            unjudged = command;
        }

        if (command.Unknown == 0)
        {
            Judge(command, "");
        }
    }

    public string Corrupt(Origin origin)
    {
        Fault = origin;
        return Consequence;
    }

    /// <summary>Checks that the mode allows a READ or WRITE. Call it before each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Use(in Command command)
    {
        if (isMissed && (skipsPowerUp || powerUp.Waived > 0))
        {
            ReportMissing(command);
        }
        else if (unjudged is not null && check.IsLive)
        {
            JudgeLate(unjudged.Value);
        }
        else if (IsUnseen)
        {
            Array.ForEach(afterBursts, static one => one.Skipped ??= one.IsLive ? Unseen : null);
        }
    }

    private void Judge(in Command load, string when)
    {
        if ((load.Unknown != 0 ? "has X or Z bits" : Flaw(load.Address)) is { } flaw)
        {
            Fault = provenance.Blame(check, clock.Now.Time, $"{Name(load)}{when} {flaw}.", Consequence);
        }
        else if (load.Address > Defined || load.Bank != 0)
        {
            var bits = load.Bank != 0 ? "BA" : "each address bit above A9";
            check.Fail(clock.Now.Time, $"{Name(load)}{when} sets a reserved bit: {bits} must be 0.");
        }
        else
        {
            check.Pass();
        }
    }

    private void JudgeLate(Command load)
    {
        unjudged = null;
        Judge(load, ", which came while the checks were off,");
    }

    private void ReportMissing(in Command command)
    {
        isMissed = !check.IsLive;
        Fault = provenance.Blame(check, clock.Now.Time, $"{command} came before any LOAD MODE REGISTER.", Consequence);
    }

    /// <summary>In hex after 0x, or in decimal.</summary>
    private static uint? Parse(string text)
    {
        var (digits, style) = text is ['0', 'x', .. var hex] ? (hex, NumberStyles.HexNumber) : (text, NumberStyles.None);
        return uint.TryParse(digits, style, CultureInfo.InvariantCulture, out var mode) && mode <= Defined ? mode : null;
    }

    private static string Name(in Command command) => $"{command} with 0x{command.Address:X3}";

    private bool Has(uint latency) => latency is 2 or 3 && windows[latency - 2] is not null;

    private void Set(uint mode)
    {
        var (length, latency) = (mode & 7, (mode >> 4) & 7);
        (IsLoaded, IsUnseen, isMissed, unjudged, Fault) = (true, false, false, null, null);
        (IsFullPage, WritesOneWord) = (length == FullPage, (mode & SingleWrite) != 0);
        BurstLength = IsFullPage ? design.Shape.Columns : 1 << (int)Math.Min(length, 3);
        IsInterleaved = (mode & Interleaved) != 0 && !IsFullPage;
        Latency = Has(latency) ? (int)latency : Has(2) && (latency < 2 || !Has(3)) ? 2 : 3;
        clock.SetLatency(Has(latency) ? Latency : null);
    }

    private string? Flaw(uint mode) => (Length: mode & 7, Latency: (mode >> 4) & 7) switch
    {
        { Latency: not (2 or 3) } fields => $"asks for CAS latency {fields.Latency}, which is reserved",
        var fields when !Has(fields.Latency) => $"asks for CAS latency {fields.Latency}, which grade {grade} does not have",
        { Length: > 3 and not FullPage } fields => $"has the burst length code {fields.Length}, which is reserved",
        { Length: FullPage } when (mode & Interleaved) != 0 => "asks for an interleaved full page, which is reserved",
        _ when IsInterleaved && BurstLength < design.ShortestInterleavedBurst =>
            $"asks for an interleaved burst of {BurstLength}, and the shortest is {design.ShortestInterleavedBurst}",
        _ when (mode & OperatingMode) != 0 => "sets A7 or A8, which selects a reserved operating mode",
        _ => null,
    };
}
