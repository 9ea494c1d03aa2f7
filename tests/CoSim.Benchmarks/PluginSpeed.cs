using CoSim.Cli;

namespace CoSim.Benchmarks;

/// <summary>The workloads on the KM428C258 as a plugin, against the same part built in.</summary>
internal static class PluginSpeed
{
    public static string Table(int rounds)
    {
        var variable = $"COSIM_PLUGINS={typeof(BuiltInAsPlugin).Assembly.Location}";
        var bench = BenchOfThePlugin(variable);
        (string, Func<string, string?, Command>)[] simulators = [("Icarus", Builds.Icarus), ("Verilator", Builds.Verilator)];
        List<string[]> rows = [];
        foreach (var (simulator, build) in simulators)
        {
            var (builtIn, plugin) = (build(Workloads.Bench, null), build(bench, null).With(variable));
            var cells = Workloads.Names.Select(name => Measure(rounds, builtIn, plugin, name)).ToList();
            rows.Add([$"{simulator}, start-up aside", .. cells.Select(cell => cell.Ratio)]);
            rows.Add([$"{simulator}, added start-up in ms", .. cells.Select(cell => cell.StartUp)]);
        }

        return TextTable.Render(["A plugin's time over the built-in part's", .. Workloads.Names], rows);
    }

    /// <summary>Start-up is the time of a run that ends after its first few cycles.</summary>
    private static (string Ratio, string StartUp) Measure(int rounds, Command builtIn, Command plugin, string work)
    {
        var (usual, usualStart) = (Workloads.Work(builtIn, work), Workloads.Work(builtIn, work, 1));
        var (hosted, hostedStart) = (Workloads.Work(plugin, work), Workloads.Work(plugin, work, 1));
        var race = new Race(rounds, usual, hosted, usualStart, hostedStart);
        IEnumerable<double> Net(Command run, Command start) => race.Of(run).Select(one => one.Seconds - race.Seconds(start));

        return (
            Race.Spread(Net(hosted, hostedStart).Zip(Net(usual, usualStart), (a, b) => a / b)),
            race.ExtraMilliseconds(hostedStart, usualStart));
    }

    /// <summary>A plugin cannot have the name of a released part, so the bench gets another, and its module.</summary>
    private static string BenchOfThePlugin(string variable)
    {
        var (name, path) = (BuiltInAsPlugin.Part.Name, Path.Combine(Command.Folder, "plugin_workload.v"));
        var module = new Command(Repository.Cosim, "shim", name).With(variable).Run().Output;
        var bench = File.ReadAllText(Builds.Source(Workloads.Bench));
        File.WriteAllText(path, bench.Contains("km428c258 #(", StringComparison.Ordinal)
            ? bench.Replace("km428c258 #(", $"{name} #(") + module
            : throw new InvalidOperationException($"{Workloads.Bench} has no instance to rename."));
        return path;
    }
}
