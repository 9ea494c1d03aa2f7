using CoSim.Cli;

namespace CoSim.Benchmarks;

/// <summary><c>cosim check</c> beside <c>vcd2fst</c>, on the mixed workload's waves at two sizes.</summary>
internal static class Captures
{
    /// <summary>Roughly what Icarus writes for each simulated microsecond.</summary>
    private const double BytesPerMicrosecond = 9000;

    /// <summary><c>CAPTURE_MB</c> sets the larger size. The smaller is a tenth of it.</summary>
    public static string Table(int rounds)
    {
        var megabytes = int.Parse(Environment.GetEnvironmentVariable("CAPTURE_MB") ?? "200");
        var (waves, converted) = (Path.Combine(Command.Folder, "capture.vcd"), Path.Combine(Command.Folder, "capture.fst"));
        var simulate = new Command(Repository.Cosim, "run", "--waves", waves, Builds.Source("workload.v"), "--")
            .With($"XDG_CACHE_HOME={Command.Folder}");
        var check = new Command(Repository.Cosim, "check", waves, "--part", "km428c258", "--grade", "6", "--from-power-up");
        var convert = new Command("vcd2fst", waves, converted);
        string[] Row(double size)
        {
            Workloads.Work(simulate, "mixed", (int)(size * 1e6 / BytesPerMicrosecond)).Run();
            var race = new Race(rounds, convert, check);
            var (length, memory) = (new FileInfo(waves).Length / 1e6, race.Of(check).Max(sample => sample.Megabytes));
            return [$"{length:0} MB", race.Ratio(check, convert), $"{length / race.Seconds(check):0}", $"{memory:0}"];
        }

        try
        {
            return TextTable.Render(
                ["`cosim check` of a VCD", "Time over vcd2fst's", "MB a second", "Peak memory in MB"],
                [Row(megabytes / 10.0), Row(megabytes)]);
        }
        finally
        {
            File.Delete(waves);
            File.Delete(converted);
        }
    }
}
