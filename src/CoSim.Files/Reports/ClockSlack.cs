using System.Globalization;
using CoSim.Core;

namespace CoSim.Files;

/// <summary>Slack in periods of the controller's clock, for a chip that has the option <c>clock=</c>.</summary>
internal static class ClockSlack
{
    private const int NamedRules = 10;

    /// <summary>Rounded down to hundredths, so that 1 means that a whole clock can go.</summary>
    public static decimal? Of(DeviceReport device, RuleReport rule) =>
        device.Clock is not { } period ? null
        : rule.Slack is { } slack ? Math.Floor(slack.Ps * 100m / period.Ps) / 100
        : rule.Clocks?.Worst - rule.Clocks?.Limit;

    /// <summary>"1.25 clk", or null.</summary>
    public static string? Text(DeviceReport device, RuleReport rule) =>
        Of(device, rule) is { } clocks ? string.Create(CultureInfo.InvariantCulture, $"{clocks:0.##} clk") : null;

    /// <summary>Names the minimums that have less than one clock of slack. Null with no clock or no measurement.</summary>
    public static string? Summary(DeviceReport device)
    {
        var rules = device.Rules.Where(rule => rule.Bound == Bound.Min && Of(device, rule) is not null)
            .OrderBy(rule => Of(device, rule)).ToList();
        var tight = rules.Count(rule => Of(device, rule) < 1);
        string Tightest(int count) => string.Join(", ", rules.Take(count).Select(one => $"{one.Rule} {Text(device, one)}"));
        return rules.Count == 0 ? null
            : tight == 0 ? $"each minimum has a clock of {device.Clock} to spare (least: {Tightest(1)})"
            : $"{tight} of {ReportWords.Count(rules.Count, "minimum")} with no clock of {device.Clock} to spare "
                + $"({Tightest(Math.Min(tight, NamedRules))}{(tight > NamedRules ? ", ..." : "")})";
    }
}
