using System.Diagnostics;

namespace CoSim.Benchmarks;

/// <summary>One run of a command: its wall time, its peak memory and what it printed.</summary>
internal sealed record Sample(double Seconds, double Megabytes, string Output);

/// <summary>A command line to run in the benchmarks' folder. Each variable is NAME=VALUE.</summary>
internal sealed record Command(params string[] Words)
{
    public static string Folder { get; } = Directory.CreateDirectory(Repository.File("build/bench")).FullName;

    public string[] Variables { get; init; } = [];

    /// <summary>What its output must hold for a run to count. Null demands exit status 0 instead.</summary>
    public string? Proof { get; init; }

    public Command With(params string[] variables) => this with { Variables = [.. Variables, .. variables] };

    public Command Then(params string[] words) => this with { Words = [.. Words, .. words] };

    public Process Start(params string[] wrapper)
    {
        string[] words = [.. wrapper, .. Words];
        var start = new ProcessStartInfo("env", [.. Variables, .. words])
        {
            WorkingDirectory = Folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        var inherited = start.Environment.Keys.Where(name => name.StartsWith("COSIM_", StringComparison.Ordinal)).ToList();
        inherited.ForEach(name => start.Environment.Remove(name));
        return Process.Start(start);
    }

    public Sample Run()
    {
        var clock = Stopwatch.StartNew();
        using var process = Start("time", "--format=%M", "--output=memory");
        var errors = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        var seconds = clock.Elapsed.TotalSeconds;
        return (Proof is null ? process.ExitCode == 0 : output.Contains(Proof, StringComparison.Ordinal))
            ? new(seconds, double.Parse(File.ReadLines(Path.Combine(Folder, "memory")).Last()) / 1024, output)
            : throw new InvalidOperationException($"`{string.Join(' ', Words)}` failed:\n{output}{errors.Result}");
    }

    /// <summary>The words that it prints.</summary>
    public string[] Ask() => Run().Output.Split((char[])null, StringSplitOptions.RemoveEmptyEntries);
}
