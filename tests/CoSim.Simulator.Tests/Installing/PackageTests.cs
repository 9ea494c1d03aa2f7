using System.IO.Compression;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using CoSim.Simulator.Tests.Manual;

namespace CoSim.Simulator.Tests.Installing;

/// <summary>Each way to install, as the manual prints it.</summary>
[Category("Slow")]
internal sealed class PackageTests
{
    private static readonly string[] Simulators = ["icarus", "verilator"];

    private Release release;

    [OneTimeSetUp]
    public void Build()
    {
        release = new();
        release.Build();
    }

    [OneTimeTearDown]
    public void Delete() => release.Dispose();

    [Test]
    public void FromGit_WithTheCheckoutDeleted_AndThePrefixMovedAndReadOnly_RunsBenches()
    {
        using var user = release.NewUser();
        user.Follow($"mv '{release.Prefix}' moved; chmod -R a-w moved; PATH=~/moved/bin:$PATH");
        Assert.That(user.Run("touch moved/lib/cosim/probe").Exits(1).Errors, Does.Contain("Permission denied"));

        RunsBenches(user, user["moved"]);
        Assert.That(
            user.Run("cosim run -f moved/share/doc/cosim/hdl/examples/controller/bench.f").Exits(0).Output,
            Does.Contain("checked 512, wrong 0"));
        Assert.That(
            user.Run("cosim run -f moved/share/doc/cosim/hdl/examples/vhdl_controller/bench.f").Exits(0).Output,
            Does.Contain("500 of 500 words are right."));
    }

    [Test]
    public void Tarball_WithNoDotnet_RunsBenches()
    {
        using var user = release.NewUser();
        user.Follow("""
            mkdir programs empty
            IFS=:
            for folder in $PATH; do cp --symbolic-link --no-clobber "$folder"/* programs 2>/dev/null || true; done
            rm programs/dotnet
            PATH=~/programs
            """);
        user.Variables["DOTNET_ROOT"] = user["empty"];
        user.Run("command -v dotnet").Exits(1);

        user.Follow(Release.Printed("tar -x"));

        RunsBenches(user, user["cosim"]);
    }

    [Test]
    public void DotnetTool_RunsBenches_AndUninstalls()
    {
        using var user = release.NewUser();
        user.Follow(Release.Printed("dotnet tool install"));
        user.Run(Inline("dotnet tool update")).Exits(0);

        RunsBenches(user, user[".dotnet/tools"]);
        user.Write("CMakeLists.txt", """
            cmake_minimum_required(VERSION 3.16)
            project(harness NONE)
            find_package(CoSim REQUIRED)
            """);
        user.Run(Release.Printed("cmake -B")).Exits(0);

        user.Run(Inline("dotnet tool uninstall")).Exits(0);
        Assert.That(Directory.GetFiles(user[".dotnet/tools"], "*", SearchOption.AllDirectories), Is.Empty);
    }

    [Test]
    public void ClientPackage_DrivesAPart_InProcessAndThroughTheServer()
    {
        using var user = WithProject("Exe", "CoSim.Client");
        user.Write("project/Program.cs", """
            using var vram = new CoSim.Client.Chip(
                "km428c258", new() { Grade = 6, Options = "power_up=skip", Server = args.FirstOrDefault() });
            vram.Poke(0x012 * 512 + 0x034, 0x5A);
            vram.Set("ras_n", 1).Set("cas_n", 1).Set("dt_oe_n", 1).Set("wel_n", 1).Set("weu_n", 1);
            vram.Set("dsf", 0).Set("sc", 0).Set("se_n", 1).Set("a", 0x012);
            vram.At(100).Set("ras_n", 0);
            vram.At(115).Set("a", 0x034);
            vram.At(120).Set("cas_n", 0).Set("dt_oe_n", 0);
            var isRight = vram.At(160).Read("dq") == new CoSim.Core.Word(0x5A);
            vram.At(200).Set("ras_n", 1).Set("cas_n", 1).Set("dt_oe_n", 1);
            vram.At(230).Set("ras_n", 0);
            vram.At(300).End().Save("report.json");
            return isRight ? 0 : 1;
            """);
        user.Run("dotnet build project --output built").Exits(0);
        using var server = user.Serve();

        var (local, remote) = (user.Run("dotnet built/Mine.dll"), user.Run("dotnet built/Mine.dll $server"));

        Assert.That(local.Exits(0).Violations, Is.EqualTo(new[] { "tRP" }));
        AreTheSameRun(local, remote.Exits(0));
    }

    [Test]
    public void CorePackage_BuildsAPlugin_ThatBothSimulatorsRun_InProcessAndThroughTheInstalledServer()
    {
        using var user = WithProject("Library", "CoSim.Core");
        user.Run("""
            cp cosim/share/doc/cosim/hdl/examples/sram/{Sram.cs,sram_tb.v} project
            dotnet build project --output built
            """).Exits(0);
        using var server = user.Serve("--plugin built/Mine.dll");
        user.Run("cosim shim sram --server $server >sram.v").Exits(0);

        foreach (var sim in Simulators)
        {
            var run = $"cosim run --sim {sim} --server $server --report report.json project/sram_tb.v sram.v";
            Assert.That(user.Run(run).IsClean().Output, Does.Contain("16 of 16 words are right."));
            Assert.That(user.Run($"{run} -- +short").Exits(1).Violations, Is.EqualTo(new[] { "tWP" }));
            var here = user.Run($"cosim run --sim {sim} --plugin built/Mine.dll --report report.json project/sram_tb.v");
            Assert.That(here.IsClean().Output, Does.Contain("16 of 16 words are right."));
        }
    }

    [Test]
    public void OneVersion_CoversThePackages_TheModules_AndTheCommand()
    {
        var version = XDocument.Load(Repository.File("Directory.Build.props")).Descendants("Version").Single().Value;
        using var user = release.NewUser();
        user.Follow(Release.Printed("tar -x"));
        var modules = Directory.GetFiles(user["cosim/lib/cosim/parts"]).Select(File.ReadAllText);
        var packages = Directory.GetFiles(release.Dist, "*.nupkg").Select(Manifest).ToList();
        var pins = packages.SelectMany(text => Regex.Matches(text, "dependency id=\"CoSim[^\"]*\" version=\"([^\"]*)\""));

        Assert.That(user.Run("cosim --version").Exits(0).Output.Trim(), Is.EqualTo(version));
        Assert.That(modules, Is.Not.Empty.And.All.Contain($"COSIM_VERSION = \"{version}\""));
        Assert.That(File.ReadAllText(user["cosim/lib/cosim/cmake/CoSimConfigVersion.cmake"]), Does.Contain(version));
        Assert.That(Directory.GetFiles(release.Dist, $"cosim-{version}-linux-*.tar.gz"), Has.Length.EqualTo(1));
        Assert.That(packages, Has.Count.EqualTo(6).And.All.Contain($"<version>{version}</version>"));
        Assert.That(pins.Select(pin => pin.Groups[1].Value), Is.Not.Empty.And.All.EqualTo($"[{version}]"));
    }

    [Test]
    public void Checksums_CoverEveryPackage() => Assert.That(
        Job.Run(["sha256sum", "--check", "SHA256SUMS"], release.Dist).Exits(0).Output.TrimEnd().Split('\n'),
        Has.Length.EqualTo(Directory.GetFiles(release.Dist).Length - 1));

    [Test]
    public void Packages_DoNotNameTheFolderInWhichTheyWereBuilt()
    {
        using var user = release.NewUser();
        user.Variables["builder"] = Path.GetFileName(Path.GetDirectoryName(release.Dist));
        user.Follow(Release.Printed("tar -x"));
        foreach (var package in Directory.GetFiles(release.Dist, "*.nupkg"))
        {
            ZipFile.ExtractToDirectory(package, user[$"unpacked/{Path.GetFileName(package)}"]);
        }

        user.Claim();

        Assert.That(user.Run("grep -rlF \"$builder\" cosim unpacked").Exits(1).Output, Is.Empty);
    }

    private static void RunsBenches(User user, string installation)
    {
        user.Run("cosim new km428c258 bench; sed 's/PRECHARGE_NS = 120/PRECHARGE_NS = 30/' bench/tb.v >fast.v").Exits(0);
        using var server = user.Serve();

        // The command brings its own runtime, whatever else the machine has.
        var runtime = File.ReadLines($"/proc/{server.Id}/maps").Where(line => Regex.IsMatch(line, @"coreclr|hostfxr|\.dll"));
        Assert.That(runtime, Is.Not.Empty.And.All.Contain(installation));

        foreach (var sim in Simulators)
        {
            var make = $"COSIM_REPORT=~/report.json make -C bench SIM={sim}";
            var local = user.Run(make).IsClean();
            Assert.That(local.Output, Does.Contain("8 of 8 words are right."));
            AreTheSameRun(local, user.Run($"COSIM_SERVER=$server {make}").IsClean());
        }

        var ownFlow = user.Run("""
            iverilog -g2012 -s tb -o sim $(cosim config --iverilog) fast.v
            COSIM_REPORT=report.json vvp $(cosim config --vvp) sim
            """);
        Assert.That(ownFlow.Exits(1).Violations, Does.Contain("tRP"));
    }

    private static void AreTheSameRun(Outcome local, Outcome remote)
    {
        Assert.That(local.Report.RoundTrips, Is.Zero);
        Assert.That(remote.Report.RoundTrips, Is.Positive);
        Assert.That(remote.Report.Findings(), Is.EqualTo(local.Report.Findings()));
    }

    /// <summary>The command in the manual's tables that starts so.</summary>
    private static string Inline(string start) =>
        Regex.Matches(new Page("docs/how-to/install.md").Prose, $"`({start} [^`]*)`").Single().Groups[1].Value;

    private static string Manifest(string package)
    {
        using var archive = ZipFile.OpenRead(package);
        var manifest = archive.Entries.Single(entry => Path.GetExtension(entry.Name) == ".nuspec");
        using var reader = new StreamReader(manifest.Open());
        return reader.ReadToEnd();
    }

    /// <summary>Someone with the tarball installed, and a project that refers to one of the packages.</summary>
    private User WithProject(string outputType, string package)
    {
        var user = release.NewUser();
        try
        {
            user.Write("project/Mine.csproj", $"""
                <Project Sdk="Microsoft.NET.Sdk">
                  <PropertyGroup>
                    <OutputType>{outputType}</OutputType>
                    <TargetFramework>net10.0</TargetFramework>
                    <ImplicitUsings>enable</ImplicitUsings>
                    <Nullable>enable</Nullable>
                    <EnableDynamicLoading>true</EnableDynamicLoading>
                  </PropertyGroup>
                </Project>
                """);
            user.Follow(Release.Printed("tar -x"));
            user.Run($"{Release.Printed("dotnet nuget add")}cd project; {Inline($"dotnet add package {package}")}").Exits(0);
            return user;
        }
        catch
        {
            user.Dispose();
            throw;
        }
    }
}
