using System.Globalization;
using System.Text.RegularExpressions;

namespace CoSim.Captures;

/// <summary>A signal that a capture declares.</summary>
/// <param name="Scope">The path of its module, or empty.</param>
/// <param name="Name">Without its bit range.</param>
/// <param name="Net">Channels that are one net under several names share this number.</param>
/// <param name="Width">Zero for an analogue value, a string or an event, which no pin can follow.</param>
/// <param name="Range">The numbers of its leftmost and rightmost bits, if it gives them.</param>
internal sealed partial record Channel(string Scope, string Name, int Net, int Width, (int Left, int Right)? Range = null)
{
    /// <summary>The one scope of a VCD from sigrok.</summary>
    public const string SigrokScope = "libsigrok";

    /// <summary>A number in a CSV column, which has as many bits as are asked of it.</summary>
    public bool IsUnsized { get; init; }

    /// <summary>The user did not choose its name, so it is never taken for a pin unless <c>--map</c> says so.</summary>
    public bool NeedsMap { get; init; }

    /// <summary>Whether it is one of an on-chip analyser's own signals, and not the design's.</summary>
    public bool IsAnalysers => Name is "TRIGGER" or "_TRIGGER" or "_WINDOW" or "_GAP" or "scope_clk" or "scope_trig";

    /// <summary>
    /// For a column that may be a bus which the file does not declare, a sentence that tells the user how to declare it.
    /// </summary>
    public string? Advice { get; init; }

    public string Label => Range is var (left, right) ? $"{Name}[{left}{(left == right ? "" : $":{right}")}]" : Name;

    /// <summary>A column of a CSV. It has one bit, unless its caption ends in a range.</summary>
    public static Channel InColumn(int index, string caption)
    {
        var (name, range) = Split(caption);
        return new("", name, index, range is var (left, right) ? Math.Abs(left - right) + 1 : 1, range);
    }

    /// <summary>Takes a final <c>[7:0]</c>, <c>[7..0]</c> or <c>[3]</c> off a name.</summary>
    public static (string Name, (int Left, int Right)? Range) Split(string label)
    {
        if (!label.EndsWith(']') || FinalRange().Match(label) is not { Success: true, Index: > 0 } match)
        {
            return (label, null);
        }

        var numbers = match.Groups["n"].Captures.Select(one => int.Parse(one.Value, CultureInfo.InvariantCulture)).ToList();
        return (label[..match.Index].TrimEnd(), (numbers[0], numbers[^1]));
    }

    /// <summary>Moves the path that an FPGA's tools put into a name to the scope.</summary>
    public Channel WithPath(char separator) => Name.LastIndexOf(separator) is > 0 and var last && last < Name.Length - 1
        ? this with { Scope = $"{Scope}.{Name[..last].Replace(separator, '.')}".TrimStart('.'), Name = Name[(last + 1)..] }
        : this;

    /// <summary>How far the bit of this number is from the rightmost, or null if there is none.</summary>
    public int? PlaceOf(int number)
    {
        var (left, right) = Range ?? (Width - 1, 0);
        var place = left >= right ? number - right : right - number;
        return place >= 0 && place < Width ? place : null;
    }

    [GeneratedRegex(@"\[ ?(?<n>-?[0-9]{1,7})(?: ?(?::|\.\.) ?(?<n>-?[0-9]{1,7}))? ?\]$")]
    private static partial Regex FinalRange();
}
