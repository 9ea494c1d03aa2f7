namespace CoSim.Simulator.Tests;

/// <summary>The set-up that the Makefile does, on a PATH with stand-ins for whatever would change the machine.</summary>
internal sealed class InstallPackagesTests
{
    [TestCase(0, "About to install with apt-get: iverilog verilator", false)]
    [TestCase(1000, "About to install with sudo apt-get: iverilog verilator", true)]
    public void MissingTools_AreAnnouncedThenInstalledWithSudoOnlyIfNeeded(int user, string announcement, bool usesSudo)
    {
        var output = Install(user, "apt-get", "sudo", "g++").Exits(0).Output;

        Assert.That(output, Does.StartWith($"{announcement}\n").And.Match("install .*iverilog verilator\n"));
        Assert.That(output.Contains("ran sudo"), Is.EqualTo(usesSudo));
    }

    [Test]
    public void NothingMissing_InstallsNothing() =>
        Assert.That(Install(1000, "apt-get", "sudo", "g++", "iverilog", "verilator").Exits(0).Output, Is.Empty);

    [Test]
    public void NoAptGet_NamesThePackages() => Install(0, "iverilog").IsRefused("no apt-get", ": g++ verilator");

    [Test]
    public void NoWayToBeRoot_NamesThePackages() =>
        Install(1000, "apt-get", "g++").IsRefused("root", ": iverilog verilator");

    private static Outcome Install(int user, params string[] present)
    {
        using var scratch = new Scratch();
        scratch.Write("id", $"#!/bin/sh\necho {user}\n");
        foreach (var tool in present)
        {
            scratch.Write(tool, $"#!/bin/sh\necho ran {tool} \"$@\"\n");
        }

        const string Prepare = "chmod +x ./*; for tool in bash env grep dotnet; do ln -s \"$(command -v $tool)\" .; done";
        Job.Run(["sh", "-c", Prepare], scratch.Folder).Exits(0);
        string[] command = [Repository.File("scripts/install-packages"), "iverilog", "g++", "verilator"];
        return Job.Run(command, null, $"PATH={scratch.Folder}");
    }
}
