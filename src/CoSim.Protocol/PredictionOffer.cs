using CoSim.Core;

namespace CoSim.Protocol;

/// <summary>Which chips a client offers to predict as it opens a simulation, and why any others are not predicted.</summary>
internal sealed class PredictionOffer
{
    private readonly bool[] isWanted;

    public PredictionOffer(IReadOnlyList<Part> parts, SessionRequest request)
    {
        (Open, isWanted) = (request.ToWire(), request.LooksAhead());
        foreach (var (chip, instance) in Open.Instances.Index())
        {
            instance.Fingerprint = isWanted[chip] ? Fingerprint.Of(Part.Search(parts, instance.Part)) : "";
        }
    }

    public V1.Open Open { get; }

    /// <summary>
    /// The message that says why the client must wait for the server at each timestep. Null if each chip is predicted or
    /// has <c>lookahead=off</c>.
    /// </summary>
    public string? WhyItAsks(V1.Opened opened)
    {
        string[] reasons =
        [
            .. opened.Chips.Index()
                .Where(one => isWanted[one.Index] && !one.Item.IsPredicted)
                .Select(one => Reason(opened, one.Item.Part, isOffered: Open.Instances[one.Index].Fingerprint.Length > 0))
                .Distinct(),
        ];
        return reasons.Length == 0 ? null
            : $"asking the server about every timestep, which is slow: {string.Join("; ", reasons)}. "
                + $"The server's models decide the results, and {CommonOptions.Lookahead.Name}=off silences this.";
    }

    private static string Reason(V1.Opened opened, string part, bool isOffered) =>
        !isOffered ? $"{part} is not built in here"
        : opened.Features.Contains(Fingerprint.Feature)
            ? $"its model of {part} differs from the one here, so use the same release and part files on both sides"
            : "it is an older release that cannot check a prediction, so upgrade it";
}
