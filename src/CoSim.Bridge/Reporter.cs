using CoSim.Core;
using CoSim.Files;

namespace CoSim.Bridge;

/// <summary>Prints a line through the simulator, so that it stays in order with the bench's own output.</summary>
internal delegate void Printer(string line, bool isError);

/// <summary>Tells the user what one simulation finds: the violation lines, the summary and the report file.</summary>
internal sealed class Reporter(Printer print)
{
    /// <summary>A process can hold several simulations, and they share the one report that its environment names.</summary>
    private static readonly Dictionary<string, RunReport> Closed = [];

    private readonly List<(int Chip, Finding Finding)> printed = [];
    private readonly Dictionary<(int Chip, string Rule), int> repeats = [];

    public IReadOnlyList<InstanceInfo> Chips { get; set; } = [];

    /// <summary>Null if no report is wanted.</summary>
    public ReportFile? File { get; set; }

    public void Found(int chip, Finding finding)
    {
        printed.Add((chip, finding));
        print(LogLines.Finding(Chips[chip], finding), isError: false);
        var key = (chip, finding.Rule);
        if ((repeats[key] = repeats.GetValueOrDefault(key) + 1) == Findings.KeptPerRule)
        {
            print(LogLines.Repeats(Chips[chip], finding.Rule), isError: false);
        }
    }

    public void Logged(int chip, LoggedCycle cycle) => print(LogLines.Cycle(Chips[chip], cycle), isError: false);

    public void Error(string message) => print(LogLines.Message(message), isError: true);

    public void Summarise(IReadOnlyList<DeviceReport> devices)
    {
        if (devices.Count == 0)
        {
            print(LogLines.Message("the design holds no CoSim part, so nothing was checked."), isError: false);
        }

        foreach (var device in devices)
        {
            print(LogLines.Summary(device), isError: false);
        }
    }

    /// <summary>Sampling outside the data window is the commonest timing fault, and no pin shows it.</summary>
    public void AdviseOnFailedBench() => print(
        LogLines.Message("the bench failed, though no rule was broken. If it got wrong data, check when it samples. "
            + "`cosim parts PART` lists the access and hold times."),
        isError: false);

    /// <summary>All that is known of the chips when their session is gone: the findings, without the counts.</summary>
    public IReadOnlyList<DeviceReport> FindingsSoFar() =>
    [
        .. Chips.Select((chip, index) => new DeviceReport(
            chip.Name, chip.Part, chip.Grade, [.. printed.Where(one => one.Chip == index).Select(one => one.Finding)], [])),
    ];

    public void Write(RunReport report)
    {
        if (File is not { } file)
        {
            return;
        }

        // A file that cannot be written is reported once.
        File = null;
        lock (Closed)
        {
            report = Closed.TryGetValue(file.Path, out var earlier) ? earlier.And(report) : report;
            Closed[file.Path] = report;
            file.Write(report);
        }

        File = file;
    }
}
