using System.Globalization;

namespace CoSim.Core;

/// <summary>A speed grade is a name, such as "7E". Where that is a plain number, the grade has the number too.</summary>
internal static class GradeName
{
    /// <summary>A module holds the name in a parameter of fixed width.</summary>
    public const int MaxLength = 16;

    public static bool IsValid(string name) =>
        name is { Length: > 0 and <= MaxLength } && name.All(char.IsAsciiLetterOrDigit);

    public static string? Of(int? number) => number?.ToString(CultureInfo.InvariantCulture);

    public static int? Number(string? name) =>
        int.TryParse(name, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var number) && Of(number) == name
            ? number
            : null;
}
