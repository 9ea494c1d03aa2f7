namespace CoSim.Core;

/// <summary>Says why a word reaches the controller when it does.</summary>
internal static class WordArrival
{
    /// <summary>
    /// " (set by tRAC)". With board delays, it goes on with the times that add up to the arrival.
    /// <paramref name="back"/> is the delay from the chip to the controller.
    /// </summary>
    public static string Explain(Promise word, Time back, Settings settings)
    {
        if (word.Valid.In(settings.Part) is not { } access)
        {
            return back == Time.Zero ? "" : $" (with {back} of board delay)";
        }

        var pins = settings.Part.Pins.Where(pin => (pin.Mask & access.Wires) != 0).ToList();
        var delays = pins.Select(pin => settings.BoardDelays[pin]).Distinct().ToList();
        if (back == Time.Zero && delays.TrueForAll(one => one == Time.Zero))
        {
            return $" (set by {access.Symbol})";
        }

        // A word that the output could not even begin to fetch until then has waited for more than its access time.
        if (pins.Count == 0 || word.Valid.Time == word.From)
        {
            return $" (set by {access.Symbol}{Term(back, ", with {0} of board delay")})";
        }

        // Where each lane has its own strobe and their delays differ, only the time at the chip is certain.
        var names = string.Join(" or ", pins.Select(pin => pin.Name));
        var atChip = word.Valid.Time - settings[access];
        var start = delays is [var there]
            ? $"{names} changed at {atChip - there}{Term(there, " + {0} to the chip")}"
            : $"{names} reached the chip at {atChip}";
        return $" (set by {access.Symbol}: {start} + {settings[access] - settings.Margin} of {access.Symbol}"
            + $"{Term(settings.Margin, " + {0} of margin")}{Term(back, " + {0} back")})";
    }

    private static string Term(Time time, string format) => time == Time.Zero ? "" : string.Format(null, format, time);
}
