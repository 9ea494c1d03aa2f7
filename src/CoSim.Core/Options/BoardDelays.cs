namespace CoSim.Core;

/// <summary>The times that <c>delay=</c> puts between the controller and the pins of one instance.</summary>
internal sealed class BoardDelays(Pinout pins)
{
    /// <summary>
    /// The longest board delays. An output's limit is lower, since a chip keeps only its last few output words.
    /// </summary>
    private const int MaxInputNs = 1000, MaxOutputNs = 100;

    private const string Others = "*";

    private readonly Dictionary<Pin, Time> named = [];
    private Time others;

    public Time this[Pin pin] => named.GetValueOrDefault(pins[pin.Index], others);

    /// <summary>One for each pin, or none if no pin has a delay.</summary>
    public IReadOnlyList<Time> List => pins.Any(pin => this[pin] != Time.Zero) ? [.. pins.Select(pin => this[pin])] : [];

    /// <summary>"a:3,ras_n:1.5", or null if no pin has a delay.</summary>
    public string? Text => List.Count == 0 ? null : string.Join(',', pins.Where(named.ContainsKey)
        .Select(pin => (pin.Name, Time: named[pin])).Concat(others == Time.Zero ? [] : [(Others, others)])
        .Select(one => FormattableString.Invariant($"{one.Name}:{one.Time.Nanoseconds:0.###}")));

    /// <summary>Why the delays cannot all hold, or null.</summary>
    public string? Contradiction => pins.Driven().FirstOrDefault(pin => this[pin] > Time.Ns(MaxOutputNs)) is { } pin
        ? $"delay= gives {pin.Name} {this[pin]}. The limit for a pin that the chip drives is {MaxOutputNs} ns."
        : null;

    /// <summary>Takes one <c>PIN:TIME</c> and returns null, or returns why it cannot.</summary>
    public string? TrySet(string item)
    {
        if (item.Equals(Option.None, StringComparison.OrdinalIgnoreCase))
        {
            named.Clear();
            others = Time.Zero;
            return null;
        }

        var (name, figure) = item.Split(':', 2) is [var left, var right] ? (left, right) : (item, "");
        var pin = pins.FirstOrDefault(one => one.Name == name)
            ?? pins.FirstOrDefault(one => one.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        if (pin is null && name != Others)
        {
            return $"'{item}' in delay= names no pin. Write PIN:TIME, as in {pins[0].Name}:2, or {Others}:2 for every pin "
                + $"that is not named. Valid pins: {string.Join(", ", pins.Select(one => one.Name))}.";
        }

        var ps = Time.ParseNanoseconds(figure) * 1000;
        var need = ps is null ? $"a time, as in {name}:2.5 for nanoseconds"
            : ps < 0 ? "a time of 0 or more, since no signal arrives before it is sent. To make a clock lead, delay it by "
                + "the rest of its period: if that is 10 ns, a delay of 8 is a lead of 2 ns"
            : ps > MaxInputNs * 1000 ? $"a time of at most {MaxInputNs} ns"
            : !decimal.IsInteger(ps.Value) ? "a whole number of picoseconds"
            : null;
        if (need is not null)
        {
            return $"'{item}' in delay= needs {need}.";
        }

        if (pin is null)
        {
            others = new((long)ps!);
        }
        else
        {
            named[pin] = new((long)ps!);
        }

        return null;
    }
}
