using System.Globalization;

namespace CoSim.Files;

/// <summary>A part of a total.</summary>
internal readonly record struct Share(decimal Part, decimal Total)
{
    /// <summary>Rounded down to two places, so that only the whole reads as 100. Null if the total is nothing.</summary>
    public decimal? Percent => Total == 0 ? null : Math.Floor(Part * 10000 / Total) / 100;

    public static Share operator +(Share a, Share b) => new(a.Part + b.Part, a.Total + b.Total);

    public bool Reaches(decimal percent) => percent == 0 || (Total > 0 && Part * 100 >= percent * Total);

    public override string ToString() =>
        Percent is { } percent ? string.Create(CultureInfo.InvariantCulture, $"{percent:0.##}%") : "unknown";
}
