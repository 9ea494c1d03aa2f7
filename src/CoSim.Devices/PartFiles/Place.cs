using CoSim.Core;

namespace CoSim.Devices;

/// <summary>A line of a part file, counted from 1.</summary>
internal readonly record struct Place(string File, int Line)
{
    public InputException Error(string message) => new($"{File}: line {Line}: {message}");

    public bool IsFileOf(InputException error) => error.Message.StartsWith($"{File}: ", StringComparison.Ordinal);
}
