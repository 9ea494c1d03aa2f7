using CoSim.Cli;
using static CoSim.Benchmarks.Workloads;

namespace CoSim.Benchmarks;

/// <summary>What a server costs one simulator: when it predicts, when it asks about every timestep, and from afar.</summary>
internal sealed class ServerSpeed(int rounds)
{
    /// <summary>Asking about every timestep is so much slower that it gets less work, and so does its baseline.</summary>
    private const int ShortMicroseconds = Microseconds / 20;

    /// <summary>Aimed at, so that a run from afar lasts five seconds or more.</summary>
    private const double LongSeconds = 7;

    private readonly Command icarus = Builds.Icarus(Bench);
    private readonly Command verilator = Builds.Verilator(Bench);
    private readonly Command plain = Builds.Icarus(Bench, Plain);

    public string Table()
    {
        using var server = new RunningServer();
        using var far = new DelayLine(server.Address, TimeSpan.FromMilliseconds(20));
        var rows = new List<string[]>();
        void Row(string run, string baseline, Func<string, string> cell) => rows.Add([run, baseline, .. Names.Select(cell)]);

        (string, Command, string, Command)[] simulators =
            [("Icarus", icarus, "the plain model", plain), ("Verilator", verilator, "in process", verilator)];
        foreach (var (simulator, cosim, over, baseline) in simulators)
        {
            Row($"{simulator}, predicted", over, name =>
                Ratio(rounds, server.Predicted(Work(cosim, name)), Work(baseline, name)));
            Row($"{simulator}, every timestep", over, name => Ratio(
                Math.Min(rounds, 3),
                server.EveryTimestep(Work(cosim, name, ShortMicroseconds)),
                Work(baseline, name, ShortMicroseconds),
                "0.0"));
            Row($"{simulator}, predicted, 20 ms away", "no delay", name =>
            {
                // A short run's start would make the long one fall short.
                var trial = server.Predicted(Work(cosim, name, 3 * Microseconds)).Run().Seconds;
                var run = Work(cosim, name, (int)(LongSeconds / trial * 3 * Microseconds));
                return Ratio(Math.Min(rounds, 3), run.With($"COSIM_SERVER={far.Address}"), server.Predicted(run));
            });
        }

        Row("Verilator, predicted, a new server's first run", "in process", name =>
            Race.Spread([.. Enumerable.Range(0, rounds).Select(_ => FirstRun(Work(verilator, name)))]));
        return TextTable.Render(["Time through a server", "Over", .. Names], rows);
    }

    private static string Ratio(int rounds, Command run, Command baseline, string format = "0.00") =>
        new Race(rounds, baseline, run).Ratio(run, baseline, format);

    private static double FirstRun(Command run)
    {
        using var server = new RunningServer();
        return server.Predicted(run).Run().Seconds / run.Run().Seconds;
    }
}
