using CoSim.Core;

namespace CoSim.Captures;

/// <summary>What <c>cosim check</c> was asked to find in a capture.</summary>
/// <param name="Name">What to call the chip if the capture has no scope for it.</param>
/// <param name="Part">With the rules of a recorded chip.</param>
/// <param name="Grade">Null means the slowest.</param>
/// <param name="Options">Entries of <c>name=value</c>, separated by spaces.</param>
internal sealed record CheckRequest(string Name, Part Part, Grade? Grade, string Options)
{
    /// <summary>The file, as the user gave it.</summary>
    public string Source { get; init; } = Name;

    public string? Scope { get; init; }

    public IReadOnlyList<string> Maps { get; init; } = [];

    public bool IsFromPowerUp { get; init; }

    /// <summary>What <c>--edges</c> says. With null, the kind of analyser decides.</summary>
    public bool? HasExactEdges { get; init; }

    public bool IsStrict { get; init; }

    public SessionRequest Session(string instance) => new(
        [new(instance, Part.Name, Grade, Options)],
        Environment.GetEnvironmentVariable(SessionRequest.OverridesVariable) ?? "");

    public Settings Settings(string instance) => Session(instance).Resolve([Part])[0];
}
