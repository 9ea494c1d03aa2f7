using System.Globalization;

namespace CoSim.Core;

/// <summary>A <c>name=value</c> setting of an instance.</summary>
public sealed class Option
{
    /// <summary>The value of a list that has no items.</summary>
    internal const string None = "none";

    /// <summary>
    /// An option of any form. <paramref name="values"/> describes those that it <paramref name="accepts"/>.
    /// </summary>
    [Experimental(Unsettled.Id)]
    public Option(string name, string description, string fallback, string values, Func<string, bool> accepts) =>
        (Name, Description, Default, Values, Accepts) = (name, description, fallback, values, accepts);

    /// <summary>In lower case.</summary>
    [Experimental(Unsettled.Id)]
    public string Name { get; }

    /// <summary>One line for <c>cosim parts</c>.</summary>
    internal string Description { get; }

    /// <summary>The value when it is not given.</summary>
    internal string Default { get; }

    /// <summary>The valid values, as a message lists them.</summary>
    [Experimental(Unsettled.Id)]
    public string Values { get; }

    /// <summary>Whether a value, in lower case, is valid.</summary>
    [Experimental(Unsettled.Id)]
    public Func<string, bool> Accepts { get; }

    internal bool IsList { get; private init; }

    /// <summary>Whether <see cref="Values"/> lists the values themselves, rather than describing them.</summary>
    internal bool IsChoice { get; private init; }

    /// <summary>One of a few words. The first is the default.</summary>
    public static Option Choice(string name, string description, params string[] choices) =>
        new(name, description, choices[0], string.Join(", ", choices), choices.Contains) { IsChoice = true };

    /// <summary>A whole number from 0 to <paramref name="max"/>.</summary>
    public static Option Number(string name, string description, long max, long fallback = 0) => new(
        name, description, fallback.ToString(CultureInfo.InvariantCulture), $"0 to {max}",
        text => long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) && number <= max);

    /// <summary>Items separated by commas. Each entry adds to the list, and <see cref="None"/> empties it.</summary>
    internal static Option List(string name, string description, string form, Func<string, bool> acceptsItem) =>
        new(name, description, None, $"{form}, separated by commas",
            text => text == None || text.Split(',').All(acceptsItem))
        { IsList = true };
}
