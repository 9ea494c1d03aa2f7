namespace CoSim.Simulator.Tests.Installing;

/// <summary>What the script behind <c>make install</c> and <c>make uninstall</c> does to a shared folder.</summary>
internal sealed class PrefixTests
{
    [Test]
    [Category("Slow")]
    public void Upgrade_LeavesNoOldFile_AndUninstallLeavesOnlyOtherPeoples()
    {
        using var scratch = new Scratch();
        var (prefix, other) = (scratch["a prefix"], scratch.Write("a prefix/bin/other", ""));
        Install([prefix]).Exits(0);
        var old = scratch.Write("a prefix/lib/cosim/parts/old.v", "");

        Install([prefix]).Exits(0);
        Assert.That(old, Does.Not.Exist);
        Assert.That(Job.Run([$"{prefix}/bin/cosim", "parts"]).Exits(0).Output, Does.Contain("km428c258"));

        Install(["--remove", prefix]).Exits(0);
        Assert.That(Directory.GetFiles(prefix, "*", SearchOption.AllDirectories), Is.EqualTo(new[] { other }));
        Install(["--remove", prefix]).IsRefused("not installed");
    }

    [Test]
    [Category("Slow")]
    public void Destdir_StagesACopyThatRunsWhereItIs()
    {
        using var scratch = new Scratch();

        Install([scratch["opt"]], $"DESTDIR={scratch["stage"]}").Exits(0);

        Assert.That(scratch["opt"], Does.Not.Exist);
        Job.Run([$"{scratch["stage"]}{scratch["opt"]}/bin/cosim", "config", "--vvp"]).Exits(0);
    }

    [Test]
    public void SomeoneElsesFolder_IsKept([Values("lib/cosim", "share/doc/cosim")] string folder, [Values] bool removing)
    {
        using var scratch = new Scratch();
        var theirs = scratch.Write($"{folder}/theirs", "");

        Install(removing ? ["--remove", scratch.Folder] : [scratch.Folder]).IsRefused(folder, "not part of");

        Assert.That(Directory.GetFiles(scratch.Folder, "*", SearchOption.AllDirectories), Is.EqualTo(new[] { theirs }));
    }

    private static Outcome Install(string[] arguments, params string[] variables) =>
        Job.Run([Repository.File("scripts/install"), .. arguments], null, ["DESTDIR=", .. variables]);
}
