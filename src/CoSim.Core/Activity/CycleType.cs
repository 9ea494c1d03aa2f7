namespace CoSim.Core;

/// <summary>What a kind of cycle counts towards in a report.</summary>
public enum CycleRole
{
    Other,

    /// <summary>A read or write that has to open its row.</summary>
    Access,

    /// <summary>A read or write in a row that is already open.</summary>
    PageHit,

    Refresh,

    /// <summary>A mistake, or a cycle whose kind is not known yet. It is logged, but coverage leaves it out.</summary>
    Uncounted,

    /// <summary>
    /// A word of a burst after the first. In a part that has these, each read or write lasts for one word.
    /// </summary>
    Burst,
}

/// <summary>A kind of cycle or frame, as the cycle log names it and coverage counts it.</summary>
public sealed class CycleType
{
    internal const int MaxFields = 4;

    /// <summary>The <see cref="CycleLog.Detail"/> of a read whose word has not been driven.</summary>
    internal const uint Undriven = 1;

    private static int count;
    private readonly (string Name, int Width)[] fields;

    /// <summary><paramref name="fields"/> name the values that a line of the log shows, with their widths in bits.</summary>
    public CycleType(string name, CycleRole role, params (string Name, int Width)[] fields)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(fields.Length, MaxFields);
        (Name, Role, this.fields) = (name, role, fields);
    }

    public string Name { get; }

    public CycleRole Role { get; }

    /// <summary>
    /// For a line that is more than a list of fields: its text after the name, from the cycle's words and its
    /// <see cref="CycleLog.Detail"/>.
    /// </summary>
    [Experimental(Unsettled.Id)]
    public Func<Word[], uint, string>? Text { get; init; }

    /// <summary>Unique in the process, so that a log finds its tally without hashing.</summary>
    internal int Id { get; } = Interlocked.Increment(ref count) - 1;

    /// <summary>"read: row 0x012, column 0x034, data 0x5x". A digit with an unknown bit is an x.</summary>
    internal string Describe(Word[] values, uint detail)
    {
        if (Text is not null)
        {
            return $"{Name}: {Text(values, detail)}";
        }

        var shown = fields.Zip(values, (field, value) => $"{field.Name} {Hex(value, field.Width)}");
        shown = detail == Undriven ? shown.SkipLast(1).Append("output not enabled") : shown;
        return fields.Length == 0 ? Name : $"{Name}: {string.Join(", ", shown)}";
    }

    /// <summary>A word as the log shows it: "0x5x". A digit with an unknown bit is an x.</summary>
    [Experimental(Unsettled.Id)]
    public static string Hex(Word word, int width)
    {
        var (value, unknown) = (word.Value & Word.Ones(width), word.Unknown & Word.Ones(width));
        var digits = Enumerable.Range(0, (width + 3) / 4).Reverse()
            .Select(digit => ((unknown >> (4 * digit)) & 15) != 0 ? "x" : $"{(value >> (4 * digit)) & 15:X}");
        return (width > 1 ? "0x" : "") + string.Concat(digits);
    }
}
