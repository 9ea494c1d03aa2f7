namespace CoSim.Client;

/// <summary>How a <see cref="Chip"/> is set up, and where its model runs.</summary>
public sealed class ChipSetup
{
    /// <summary>Its name in messages and reports.</summary>
    public string Name { get; init; } = "chip";

    /// <summary>The speed grade. Null means the slowest.</summary>
    public int? Grade { get; init; }

    /// <summary>The speed grade by its name in any case, such as "7E". It wins over <see cref="Grade"/>.</summary>
    public string? GradeName { get; init; }

    /// <summary>Entries of <c>name=value</c>, separated by spaces, as in a module's <c>OPTIONS</c>.</summary>
    public string Options { get; init; } = "";

    /// <summary>The paths of part files, besides those in <c>COSIM_PARTS</c>.</summary>
    public IReadOnlyList<string> Parts { get; init; } = [];

    /// <summary>The paths of plugins, besides those in <c>COSIM_PLUGINS</c>. A server uses its own instead.</summary>
    public IReadOnlyList<string> Plugins { get; init; } = [];

    /// <summary><c>HOST:PORT</c>, an <c>https://</c> URL or <c>unix:PATH</c>. Null or empty means in this process.</summary>
    public string? Server { get; init; }

    /// <summary>The server's access token. Null means the value of <c>COSIM_TOKEN</c>.</summary>
    public string? Token { get; init; }

    /// <summary>Takes a line for each finding, and with <c>log=cycles</c> for each cycle. Null means the console.</summary>
    public TextWriter? Log { get; init; }
}
