namespace CoSim.Benchmarks;

/// <summary>Commands that take turns, round after round, so that a busy moment of the machine slows them alike.</summary>
internal sealed class Race
{
    private readonly Dictionary<Command, List<Sample>> samples = new(ReferenceEqualityComparer.Instance);

    public Race(int rounds, params IEnumerable<Command> commands)
    {
        for (var round = 0; round < rounds; round++)
        {
            foreach (var command in commands)
            {
                samples.TryAdd(command, []);
                samples[command].Add(command.Run());
            }
        }
    }

    public static double Median(IEnumerable<double> values) => values.Order().ElementAt(values.Count() / 2);

    /// <summary>"0.62 (0.60 to 0.65)": the median and the extremes.</summary>
    public static string Spread(IEnumerable<double> values, string format = "0.00") =>
        $"{Median(values).ToString(format)} ({values.Min().ToString(format)} to {values.Max().ToString(format)})";

    public IReadOnlyList<Sample> Of(Command command) => samples[command];

    public double Seconds(Command command) => Median(Of(command).Select(sample => sample.Seconds));

    /// <summary>One command's time over another's, taken round by round.</summary>
    public string Ratio(Command command, Command baseline, string format = "0.00") =>
        Spread(Of(command).Zip(Of(baseline), (a, b) => a.Seconds / b.Seconds), format);

    public string ExtraMilliseconds(Command command, Command baseline) =>
        Spread(Of(command).Zip(Of(baseline), (a, b) => 1000 * (a.Seconds - b.Seconds)), "0");
}
