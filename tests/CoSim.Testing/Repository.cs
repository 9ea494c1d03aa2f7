namespace CoSim.Testing;

/// <summary>Where things are in the checkout.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string Cosim => File("build/bin/cosim");

    /// <summary>A variable for a job that calls <c>cosim</c> by its name.</summary>
    public static string CosimOnThePath => $"PATH={File("build/bin")}:{Environment.GetEnvironmentVariable("PATH")}";

    public static string Benches => File("tests/CoSim.Simulator.Tests/Benches");

    public static string File(string relative) => Path.Combine(Root, relative);

    private static string FindRoot()
    {
        var folder = AppContext.BaseDirectory;
        while (!System.IO.File.Exists(Path.Combine(folder, "CoSim.sln")))
        {
            folder = Path.GetDirectoryName(folder)
                ?? throw new DirectoryNotFoundException("The tests are outside the checkout.");
        }

        return folder;
    }
}
