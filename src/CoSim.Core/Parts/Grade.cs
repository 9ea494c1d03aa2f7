using System.Globalization;

namespace CoSim.Core;

/// <summary>
/// A speed grade, such as "6" or "7E", in upper or lower case. A name that is all digits also has a number.
/// </summary>
internal readonly record struct Grade(string Name)
{
    public const int MaxLength = 16;

    public int? Number =>
        int.TryParse(Name, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var number) && this == number
            ? number
            : null;

    public bool IsWellFormed => Name is { Length: > 0 and <= MaxLength } && Name.All(char.IsAsciiLetterOrDigit);

    public static implicit operator Grade(int number) => new(number.ToString(CultureInfo.InvariantCulture));

    /// <summary>
    /// The grade from an interface that can give both a name and a number. If it gives both, the name is used.
    /// </summary>
    public static Grade? Of(string? name, int? number = null) => string.IsNullOrEmpty(name) ? number : new Grade(name);

    public bool Equals(Grade other) => string.Equals(Name, other.Name, StringComparison.OrdinalIgnoreCase);

    public override int GetHashCode() => string.GetHashCode(Name, StringComparison.OrdinalIgnoreCase);

    public override string ToString() => Name;
}
