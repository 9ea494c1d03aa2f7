namespace CoSim.Simulator.Tests;

/// <summary>The C and C++ test programs, each built once, under AddressSanitizer and UndefinedBehaviorSanitizer.</summary>
[SetUpFixture]
internal sealed class Programs
{
    public const string Sanitizers = "-fsanitize=address,undefined -fno-sanitize-recover=all";

    private static readonly Lazy<Scratch> Builds = new(() => new());
    private static readonly Lazy<string> BuiltCalls = new(() => Build("gcc -std=c99", "calls.c"));
    private static readonly Lazy<string> BuiltScenarios = new(() => Build("g++ -std=c++17 -pthread", "scenarios.cpp"));

    public static string Calls => BuiltCalls.Value;

    public static string Scenarios => BuiltScenarios.Value;

    public static string[] Variables(Via via) => via == Via.Server ? [$"COSIM_SERVER={Server.Shared.Address}"] : [];

    public static Job Start(Scratch scratch, string[] command, params string[] variables) =>
        new(command, scratch.Folder, ["COSIM_REPORT=report.json", "LSAN_OPTIONS=print_suppressions=0", .. variables]);

    /// <summary>A sanitizer's exit status is 1, as a violation's is, so its report is looked for.</summary>
    public static Outcome Wait(Scratch scratch, Job job)
    {
        var outcome = job.Wait();
        Assert.That(outcome.Errors, Does.Not.Contain("Sanitizer").And.Not.Contain("runtime error"));
        return outcome with { Report = Report.Read(scratch["report.json"]) };
    }

    public static Outcome Run(string[] command, params string[] variables)
    {
        using var scratch = new Scratch();
        using var job = Start(scratch, command, variables);
        return Wait(scratch, job);
    }

    /// <summary>Runs a script with its arguments as $1 and on, and with <c>cosim</c> on the PATH.</summary>
    public static Outcome Shell(Scratch scratch, string script, params string[] arguments) => Job.Run(
        ["bash", "-ec", script, "bash", .. arguments],
        scratch.Folder,
        $"PATH={Path.GetDirectoryName(Repository.Cosim)}:{Environment.GetEnvironmentVariable("PATH")}");

    public static string Source(string name) => Path.Combine(Repository.Benches, "harness", name);

    [OneTimeTearDown]
    public void DeleteBuilds()
    {
        if (Builds.IsValueCreated)
        {
            Builds.Value.Dispose();
        }
    }

    private static string Build(string compiler, string source)
    {
        var program = Builds.Value[Path.GetFileNameWithoutExtension(source)];
        var flags = $"-Wall -Wextra -Wpedantic -Werror {Sanitizers} $(cosim config --cflags)";
        Shell(Builds.Value, $"{compiler} {flags} -o \"$1\" \"$2\" $(cosim config --libs)", program, Source(source)).Exits(0);
        return program;
    }
}
