using CoSim.Cli;

namespace CoSim.Benchmarks;

/// <summary>The two SDRAM workloads, against a plain Verilog model and through a server.</summary>
internal static class SdramSpeed
{
    private const string Bench = "sdram_workload.v";
    private const int Microseconds = 10_000;

    private static readonly string[] Names = ["random", "burst"];

    public static string Table(int rounds)
    {
        using var server = new RunningServer();
        (string, Func<string, string?, Command>)[] simulators = [("Icarus", Builds.Icarus), ("Verilator", Builds.Verilator)];
        List<string[]> rows = [];
        foreach (var (simulator, build) in simulators)
        {
            var (plain, cosim) = (build(Bench, "mt48lc16m16a2_plain.v"), build(Bench, null));
            var empty = build(Bench, "mt48lc16m16a2_empty.v") with { Proof = "checked" };
            var columns = Names.Select(name =>
            {
                Command Work(Command run) => Workloads.Work(run, name, Microseconds);
                var (baseline, floor, local, served) =
                    (Work(plain), Work(empty), Work(cosim), server.Predicted(Work(cosim)));
                var race = new Race(rounds, baseline, floor, local, served);
                string Peak(Command run) => $"{race.Of(run).Max(sample => sample.Megabytes):0}";
                return new (string Row, string Cell)[]
                {
                    ("in process, over the baseline", race.Ratio(local, baseline)),
                    ("the bench alone, over the baseline", race.Ratio(floor, baseline)),
                    ("through a server, over in process", race.Ratio(served, local)),
                    ("the baseline in seconds", Race.Spread(race.Of(baseline).Select(sample => sample.Seconds))),
                    ("peak MB of CoSim, and of the baseline", $"{Peak(local)}, {Peak(baseline)}"),
                };
            }).ToList();
            rows.AddRange(columns[0].Select((first, row) =>
                (string[])[$"{simulator}, {first.Row}", .. columns.Select(column => column[row].Cell)]));
        }

        return TextTable.Render(["An SDRAM's time", .. Names], rows);
    }
}
