using System.Globalization;

namespace CoSim.Core;

/// <summary>A <c>name=value</c> setting of an instance.</summary>
/// <param name="Name">In lower case.</param>
/// <param name="Description">One line for <c>cosim parts</c>.</param>
/// <param name="Default">The value when it is not given.</param>
/// <param name="Values">The valid values, as a message lists them.</param>
/// <param name="Accepts">Whether a value, in lower case, is valid.</param>
internal sealed record Option(string Name, string Description, string Default, string Values, Func<string, bool> Accepts)
{
    /// <summary>One of a few words. The first is the default.</summary>
    public static Option Choice(string name, string description, params string[] choices) =>
        new(name, description, choices[0], string.Join(", ", choices), choices.Contains);

    /// <summary>A whole number from 0 to <paramref name="max"/>.</summary>
    public static Option Number(string name, string description, long max, long fallback = 0) => new(
        name, description, fallback.ToString(CultureInfo.InvariantCulture), $"0 to {max}",
        text => long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) && number <= max);
}
