using System.Text.RegularExpressions;
using CoSim.Cli;

namespace CoSim.Benchmarks;

/// <summary>What CoSim costs besides time on the workloads: start-up and growth.</summary>
internal static class Costs
{
    private const string Idle = "km428c258_writes.v";

    public static string StartUp(int rounds)
    {
        Command[] runs =
        [
            Builds.Icarus(Idle, "km428c258_empty.v"), Builds.Icarus(Idle),
            Builds.Verilator(Idle, "km428c258_empty.v"), Builds.Verilator(Idle),
            new Command(Repository.Cosim, "run", Builds.Source(Idle), "--").With($"XDG_CACHE_HOME={Command.Folder}"),
        ];
        runs = [.. runs.Select(run => run.Then("+count=0"))];
        runs[^1].Run();
        var race = new Race(4 * rounds, runs);
        return TextTable.Render(
            ["Start-up", "Added milliseconds"],
            [
                ["Loading CoSim in Icarus", race.ExtraMilliseconds(runs[1], runs[0])],
                ["Loading CoSim in Verilator", race.ExtraMilliseconds(runs[3], runs[2])],
                ["`cosim run`, once built", race.ExtraMilliseconds(runs[4], runs[1])],
            ]);
    }

    /// <summary>At grade 8 the workload breaks several rules in every cycle.</summary>
    public static string Growth(int rounds)
    {
        var clean = Builds.Verilator("workload.v");
        var faulty = clean.With("COSIM_OPTIONS=grade=8") with { Proof = "violations" };
        return TextTable.Render(
            ["Ten times the simulated time", "Violations", "Time", "Peak memory in MB"],
            new (string Name, Command Bench)[] { ("A clean run", clean), ("A faulty run", faulty) }.Select(run =>
            {
                var once = Workloads.Work(run.Bench, "random", 4500);
                var tenfold = Workloads.Work(run.Bench, "random", 45_000);
                var race = new Race(rounds, once, tenfold);
                double Memory(Command command) => Race.Median(race.Of(command).Select(sample => sample.Megabytes));
                return new[]
                {
                    run.Name,
                    $"{Number(race.Of(tenfold)[0].Output, @"(\d+) violations")}",
                    race.Ratio(tenfold, once),
                    $"{Memory(once):0.0}, then {Memory(tenfold):0.0}",
                };
            }));
    }

    private static long Number(string output, string pattern) =>
        Regex.Match(output, pattern) is { Success: true } match ? long.Parse(match.Groups[1].Value) : 0;
}
