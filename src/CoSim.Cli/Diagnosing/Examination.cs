using System.Text.RegularExpressions;
using CoSim.Core;
using CoSim.Devices;
using CoSim.Files;
using CoSim.Protocol;

namespace CoSim.Cli;

/// <summary>
/// Tries each thing that a run needs. A check returns what it found, or throws an <see cref="InputException"/> with the
/// fault and its cure.
/// </summary>
internal sealed partial class Examination(ChildProcesses processes) : IDisposable
{
    private const string NewerSimulators = "Debian 12 and conda-forge have one that works.";

    /// <summary>
    /// Clears the user's variables for the trial runs. Above all, a trial must not replace the user's report.
    /// </summary>
    private static readonly Dictionary<string, string> NoSettings = new[]
    {
        ServerLink.ServerVariable, ServerLink.TimeoutVariable, SessionRequest.OverridesVariable, ReportFile.Variable,
        PartTextFile.Variable, PluginLoader.Variable,
    }.ToDictionary(name => name, _ => "");

    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("cosim-doctor-");

    public static string Product() => $"{Core.Product.Version} in {Installation.Find().Root}";

    /// <summary>Runs an empty simulation there, which meets the same token, limits and protocol as a real one.</summary>
    public static string Server(ServerLink link)
    {
        try
        {
            var request = new SessionRequest([new("doctor", Catalog.Parts[0].Name)]);
            using var session = new RemoteSession(link, Catalog.Parts, request, (_, _) => { }, (_, _) => { }, _ => { });
            session.End(Time.Zero);
            return $"{link.Address} ran an empty simulation.{(session.WhyItAsks is { } why ? $" Runs will be {why}" : "")}";
        }
        catch (ServerLostException lost)
        {
            throw new InputException(
                $"{lost.Message} Check that `cosim serve` runs there, or name no server to run the models in process.");
        }
    }

    public string Icarus()
    {
        var (iverilog, vvp) = (Tool.Find("iverilog", "iverilog"), Tool.Find("vvp", "iverilog"));
        var version = VersionOf(vvp, "-V", oldest: "11.0");
        var (cosim, program) = (Installation.Find(), Path.Combine(scratch.FullName, "sim"));
        const string Cure = "Install Icarus again, so that iverilog and vvp are of one release.";
        Run(iverilog, ["-g2012", "-o", program, .. cosim.IverilogArguments, Bench()], Cure);
        Run(vvp, [.. cosim.VvpArguments, program], Cure);
        return $"{version} at {iverilog.Path} ran a bench.";
    }

    /// <summary>
    /// Checks Verilator without building a bench, which would take ten times as long as all the checks together.
    /// </summary>
    public string Verilator()
    {
        var verilator = Tool.Find("verilator", "verilator g++ make");
        var version = VersionOf(verilator, "--version", oldest: "5.006");
        string[] arguments = ["--lint-only", "--timing", "-Wno-fatal", "-y", Installation.Find().Modules, Bench()];
        Run(verilator, arguments, "Unset VERILATOR_ROOT, or install Verilator again.");
        return $"{version} at {verilator.Path} read a bench.";
    }

    public string Ghdl()
    {
        var ghdl = GhdlLibrary.FindGhdl();
        var version = VersionOf(ghdl, "--version", oldest: "2.0");
        var library = new GhdlLibrary(Installation.Find(), ghdl, processes);
        var search = library.Argument(library.Entities([]).Values);
        Run(ghdl, ["-c", $"--workdir={scratch.FullName}", search, Bench(isVhdl: true), "-r", "tb"], "Install GHDL again.");
        return $"{version} at {ghdl.Path} ran a bench.";
    }

    /// <summary>Verilator's <c>--timing</c> needs coroutines, and its <c>.fst</c> files need zlib.</summary>
    public string Compiler()
    {
        var (compiler, cosim) = (Tool.Find(VerilatorsCompiler(), "g++"), Installation.Find());
        var source = Write("trial.cpp", """
            #include <coroutine>
            #include <cosim.hpp>
            int main() {
              cosim::Simulation sim;
              cosim::Ks7308 chip{sim, "doctor"};
              return sim.finish();
            }
            #if !__has_include(<zlib.h>)
            #pragma message "cosim found no zlib"
            #endif

            """);
        var program = Path.Combine(scratch.FullName, "trial");
        var remarks = Run(
            compiler, ["-std=c++20", "-o", program, .. cosim.CompilerArguments, source, .. cosim.LinkerArguments],
            "Verilator needs a compiler with C++20 coroutines. On Debian or Ubuntu: apt-get install g++");
        Run(new(program), [], "Set TMPDIR to a folder where programs may run, or install CoSim again.");
        var zlib = remarks.Contains("cosim found no zlib", StringComparison.Ordinal)
            ? " For .fst waves from Verilator, also: apt-get install zlib1g-dev"
            : "";
        return $"{compiler.Path} built a C++ harness, and it ran.{zlib}";
    }

    public string Make()
    {
        var make = Tool.Find("make", "make");
        var banner = Run(make, ["--version"], "Verilator needs GNU Make. On Debian or Ubuntu: apt-get install make");
        return $"{banner.Split('\n')[0]} at {make.Path}";
    }

    public void Dispose() => scratch.Delete(recursive: true);

    [GeneratedRegex(@"\b[0-9]{1,4}\.[0-9]{1,4}\b")]
    private static partial Regex VersionNumber();

    [GeneratedRegex(@"^CXX *\??= *([^\s$]+) *$", RegexOptions.Multiline)]
    private static partial Regex CompilerSetting();

    /// <summary>Verilator builds with the compiler that it was configured with, which under conda is not g++.</summary>
    private string VerilatorsCompiler()
    {
        var root = Tool.Search("verilator") is { } verilator ? Try(verilator, ["--getenv", "VERILATOR_ROOT"]).Output : "";
        var rules = Path.Combine(root.Trim(), "include", "verilated.mk");
        return Path.IsPathRooted(rules) && File.Exists(rules) && CompilerSetting().Match(File.ReadAllText(rules))
            is { Success: true } setting ? setting.Groups[1].Value : "g++";
    }

    private string VersionOf(Tool tool, string flag, string oldest)
    {
        var version = VersionNumber().Match(Run(tool, [flag], "Install it again.")).Value;
        if (version.Length == 0)
        {
            throw new InputException($"{tool.Path} gives no version number. Install it again.");
        }

        return Version.Parse(version) >= Version.Parse(oldest)
            ? version
            : throw new InputException($"{tool.Path} is version {version}, and CoSim needs {oldest}. {NewerSimulators}");
    }

    private string Bench(bool isVhdl = false) =>
        Write(Starter.BenchFile(isVhdl), Starter.Bench(Catalog.Find(Catalog.Released[0], []), isVhdl));

    private string Write(string name, string text)
    {
        var path = Path.Combine(scratch.FullName, name);
        File.WriteAllText(path, text);
        return path;
    }

    private string Run(Tool tool, string[] arguments, string cure)
    {
        var (worked, output) = Try(tool, arguments);
        var lines = output.Split('\n');
        var cause = lines.FirstOrDefault(line => line.Contains("error", StringComparison.OrdinalIgnoreCase)) ?? lines[0];
        return worked
            ? output
            : throw new InputException($"{tool.Path} failed{(cause.Length > 0 ? $": {cause.TrimEnd('.')}" : "")}. {cure}");
    }

    private (bool Worked, string Output) Try(Tool tool, string[] arguments)
    {
        List<string> lines = [];
        processes.Listener = lines.Add;
        var status = processes.Run(tool.Path, arguments, NoSettings);
        processes.Interrupt.ThrowIfCancellationRequested();
        return (status == 0, string.Join('\n', lines));
    }
}
