using System.Text.RegularExpressions;

namespace CoSim.Captures;

/// <summary>A VCD of sigrok-cli or PulseView. Its comment gives the rate.</summary>
internal sealed partial class SigrokVcd : IDialect<VcdHeader>
{
    private const string Mislabelled = "libsigrok 0.5 gives a VCD the levels of the wrong channels if one that was off "
        + "comes before one that was on, and some were off here. Check the .sr file itself.";

    public CaptureReader? TryOpen(VcdHeader head, SamplePeriod? given)
    {
        if (head.Channels is not [{ Scope: Channel.SigrokScope }, ..])
        {
            return null;
        }

        var instrument = new Instrument("a sigrok VCD", given ?? head.Period)
        {
            Doubt = MayBeMislabelled(head) ? Mislabelled : null,
        };
        return new VcdReader(head, instrument, head.Tick!.Value) { HasVoltages = true };
    }

    /// <summary>
    /// Whether libsigrok 0.5 may have given channels each other's names, as it does when an earlier channel is off.
    /// Channels that are still named D0, D1 and so on in order show that it has not.
    /// </summary>
    private static bool MayBeMislabelled(VcdHeader head) =>
        EarlyVersion().IsMatch(head.Version) && Counts().Match(head.Comment) is { Success: true, Groups: var counts }
        && counts[1].Value != counts[2].Value
        && head.Channels.Index().Any(one => one.Item.Name.TrimStart('D') != $"{one.Index}");

    [GeneratedRegex(@"libsigrok 0\.[0-5]\b")]
    private static partial Regex EarlyVersion();

    [GeneratedRegex("with ([0-9]+)/([0-9]+) channels")]
    private static partial Regex Counts();
}
