using CoSim.Core;

namespace CoSim.Files;

/// <summary>
/// Works out the controller's word during contention, for a diagram. A simulator shows only the net. While the controller
/// drives against a valid word, the wires that differ are X and the others seem undriven, which is enough to tell its
/// word.
/// </summary>
internal static class BusFight
{
    /// <summary>A controller is taken to drive a whole byte if it drives any of it.</summary>
    private const int Byte = 8;

    /// <summary>What the controller drove, or null if its trace shows no fight.</summary>
    public static List<TraceChange>? ControllersSide(Trace controller, Trace chip)
    {
        var (changes, isChanged) = (new List<TraceChange>(), false);
        var (seen, word, drove) = (0, 0, controller.Changes[0].Bits);
        foreach (var time in controller.Changes.Concat(chip.Changes).Select(change => change.Time).Distinct().Order())
        {
            var (before, own) = (seen, Advance(chip, ref word, time));
            var net = Advance(controller, ref seen, time) ?? drove;
            var told = own?.Length == net.Length ? string.Concat(net.Select((_, wire) => Level(net, own, wire))) : net;

            // Between two words, the chip's X hides the net, so the controller's last known word is kept.
            drove = seen != before || told != net ? told : drove;
            isChanged |= drove != net;
            if (changes is not [.., var last] || last.Bits != drove)
            {
                changes.Add(new(time, drove));
            }
        }

        return isChanged ? changes : null;
    }

    /// <summary>
    /// A two-state simulator shows that there was contention, but not the controller's word, so its trace still has an
    /// older one. This makes the trace unknown from <paramref name="fight"/> until the chip releases the bus. Null if the
    /// trace already shows the contention.
    /// </summary>
    public static List<TraceChange>? Hidden(Trace controller, Trace chip, Time fight)
    {
        static bool IsOff(TraceChange change) => !change.Bits.AsSpan().ContainsAnyExcept('z');
        var since = chip.Changes.TakeWhile(change => change.Time <= fight).Reverse().TakeWhile(change => !IsOff(change))
            .Select(change => change.Time).LastOrDefault(fight);
        var until = chip.Changes.Where(change => change.Time > fight && IsOff(change)).Select(change => change.Time)
            .FirstOrDefault(Time.Never);
        var before = controller.Changes.Where((change, place) => place == 0 || change.Time < since).ToList();
        var after = controller.Changes.Skip(before.Count).ToList();
        if (before[^1].Bits.AsSpan().ContainsAny('x', 'z') || after.Exists(change => change.Time < until))
        {
            return null;
        }

        TraceChange[] shownAgain = until == Time.Never ? [] : [before[^1] with { Time = until }];
        return [.. before, new(fight, new('x', controller.Width)), .. shownAgain, .. after];
    }

    /// <summary>Moves past the changes up to a time, and gives the level then.</summary>
    private static string? Advance(Trace trace, ref int next, Time time)
    {
        while (next < trace.Changes.Count && trace.Changes[next].Time <= time)
        {
            next++;
        }

        return next == 0 ? null : trace.Changes[next - 1].Bits;
    }

    private static char Level(string net, string own, int wire)
    {
        var last = net.Length - 1 - ((net.Length - 1 - wire) / Byte * Byte);
        var first = Math.Max(0, last - Byte + 1);
        var clashes = Enumerable.Range(first, last + 1 - first).Any(other => net[other] == 'x' && own[other] is '0' or '1');
        return !clashes ? net[wire] : (net[wire], own[wire]) switch
        {
            ('x', '0') => '1',
            ('x', '1') => '0',
            ('z', var same) => same,
            (var level, _) => level,
        };
    }
}
