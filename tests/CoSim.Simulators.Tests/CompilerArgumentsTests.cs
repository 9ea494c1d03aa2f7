namespace CoSim.Simulators.Tests;

internal sealed class CompilerArgumentsTests
{
    [Test]
    public void FoldersAndExtensions_AreFoundInEverySpelling()
    {
        var arguments = new CompilerArguments(["-Ia", "-y", "b", "+incdir+c+d+", "-Wall", "-Y.cell", "+libext+.vh", "-I"]);

        Assert.That(arguments.Folders, Is.SupersetOf(new[] { "a", "b", "c", "d" }));
        Assert.That(arguments.LibraryExtensions, Is.EqualTo(new[] { ".cell", ".vh" }));
    }

    [Test]
    public void CommandFileThatNamesItself_IsFollowedOnce()
    {
        using var scratch = new Scratch();
        var (list, source) = (scratch.Write("rtl/all.f", "-F all.f \"my top.v\" -Iinc"), scratch.Write("rtl/my top.v", ""));

        var arguments = new CompilerArguments(["-F", list]);

        Assert.That(arguments.Files.Distinct(), Is.EquivalentTo(new[] { list, source }));
        Assert.That(arguments.Folders, Is.EqualTo(new[] { scratch["rtl/inc"] }));
    }
}
