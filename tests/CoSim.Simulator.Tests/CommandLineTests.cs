namespace CoSim.Simulator.Tests;

internal sealed class CommandLineTests
{
    [TestCase("", "no command", "new, run, check, serve, config, parts, shim")]
    [TestCase("simulate", "'simulate'", "new, run, check, serve, config, parts, shim")]
    [TestCase("run", "no source file", "-f")]
    [TestCase("run --fast one_chip.v", "'--fast'", "Valid options: --sim, ")]
    [TestCase("run --margin 2 one_chip.v", "'--margin'", "COSIM_OPTIONS=margin=VALUE")]
    [TestCase("run --sim questa one_chip.v", "'questa'", "icarus, verilator")]
    [TestCase("run one_chip.v --sim", "--sim", "--help")]
    [TestCase("run absent.v", "no file", "'absent.v'")]
    [TestCase("run .", "folder", "not a file")]
    [TestCase("run one_chip.v +define+P=20", "'+define+P=20'", "with -D")]
    [TestCase("run one_chip.v +case=clean", "'+case=clean'", "after --")]
    [TestCase("run -I absent one_chip.v", "no folder", "'absent'")]
    [TestCase("run -D 9lives one_chip.v", "'9lives'", "NAME=VALUE")]
    [TestCase("run -f absent.f", "no file", "'absent.f'")]
    [TestCase("run --report out.txt one_chip.v", "'out.txt'", ".json")]
    [TestCase("run --report absent/out.json one_chip.v", "'absent/out.json'", "folder does not exist")]
    [TestCase("run --waves out.ghw one_chip.v", "'out.ghw'", ".vcd, .fst")]
    [TestCase("run --server localhost one_chip.v", "'localhost'", "HOST:PORT")]
    [TestCase("run --server localhost:99999 one_chip.v", "'localhost:99999'", "65535")]
    [TestCase("serve --listen 50051", "'50051'", "HOST:PORT")]
    [TestCase("serve --listen 127.0.0.1:0 --address-file absent/address", "'absent/address'", "folder does not exist")]
    [TestCase("serve now", "'now'", "--listen")]
    [TestCase("config", "exactly one", "--iverilog, --vvp, --verilator")]
    [TestCase("config --vvp --iverilog", "exactly one", "--iverilog, --vvp, --verilator")]
    [TestCase("parts z80", "'z80'", "km428c258")]
    [TestCase("shim z80", "'z80'", "km428c258")]
    [TestCase("shim", "part", "km428c258")]
    public void Mistake_GetsOneLineWithTheCauseAndTheChoices(string arguments, string cause, string choices) =>
        Job.Run([Repository.Cosim, .. arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries)])
            .IsRefused(cause, choices);

    [Test]
    public void MissingSimulator_NamesItsPackage() =>
        Job.Run([Repository.Cosim, "run", "one_chip.v"], null, "PATH=/nonexistent").IsRefused("iverilog", "apt-get install");

    [Test]
    public void Parts_ListsAPartsPinsOptionsAndLimits()
    {
        var sheet = Job.Run([Repository.Cosim, "parts", "KM428C258"]).Exits(0).Output;

        Assert.That(Job.Run([Repository.Cosim, "parts"]).Exits(0).Output, Does.Match(@"km428c258 +\| 6, 7, 8"));
        Assert.That(sheet, Does.Match(@"dq +\| inout +\| 8 "));
        Assert.That(sheet, Does.Match(@"init +\| unknown +\| unknown, zero, random"));
        Assert.That(sheet, Does.Match(@"tRP +\| min +\| 40 +\| 50 +\| 60 "));
        Assert.That(sheet, Does.Match(@"tRAC +\| max +\| 60 +\| 70 +\| 80 "));
    }

    [Test]
    public void GeneratedModulesAndTables_AreUpToDate()
    {
        var table = Job.Run([Repository.Cosim, "parts"]).Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        var parts = table.Skip(2).Select(row => row.Split(' ')[1]);

        Assert.That(
            Directory.GetFiles(Repository.File("hdl/parts")).Select(Path.GetFileNameWithoutExtension),
            Is.EquivalentTo(parts));
        foreach (var part in parts)
        {
            var sheet = Job.Run([Repository.Cosim, "parts", part]).Output;
            Assert.That(
                File.ReadAllText(Repository.File($"hdl/parts/{part}.v")),
                Is.EqualTo(Job.Run([Repository.Cosim, "shim", part]).Output),
                "Run `make generate`.");
            Assert.That(
                File.ReadAllText(Repository.File($"hdl/vhdl/{part}.vhd")),
                Is.EqualTo(Job.Run([Repository.Cosim, "shim", part, "--vhdl"]).Output),
                "Run `make generate`.");
            Assert.That(
                File.ReadAllText(Repository.File($"docs/reference/parts/{part}.md")),
                Does.Contain(sheet[sheet.IndexOf("| Rule ", StringComparison.Ordinal)..]),
                "Run `make generate`.");
        }

        var sdrams = Job.Run([Repository.File("scripts/compare-sdrams")]).Exits(0).Output;
        Assert.That(
            File.ReadAllText(Repository.File("docs/reference/sdram.md")),
            Does.Contain($"<!-- sdrams -->\n{sdrams}<!-- /sdrams -->"),
            "Run `make generate`.");
    }

    [Test]
    public void WavesAsFst_AreWrittenInThatFormat([Values] Sim sim)
    {
        using var scratch = new Scratch();

        new Bench(sim, "--waves", scratch["waves.fst"], "--top", "tb", "time_units.v").Run().Exits(1);

        // An FST file opens with a header block: type 0, then its length of 329 bytes.
        Assert.That(File.ReadAllBytes(scratch["waves.fst"])[..9], Is.EqualTo(new byte[] { 0, 0, 0, 0, 0, 0, 0, 1, 73 }));
    }
}
