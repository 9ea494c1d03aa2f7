namespace CoSim.Cli.Tests;

internal sealed class PlusArgsTests
{
    [TestCase("--strict")]
    [TestCase("--report=r.json")]
    [TestCase("-D")]
    [TestCase("-DP=20")]
    public void OptionOfTheCommand_IsRefused(string word) => Assert.That(
        () => Warnings("+seed=1", word),
        Throws.TypeOf<InputException>().With.Message.Contains($"'{word}' comes after --"));

    [Test]
    public void WordWithNoPlusSign_IsAWarning() =>
        Assert.That(Warnings("+fast", "seed=1").Single(), Does.Contain("'seed=1'"));

    [Test]
    public void WordForTheCompiler_IsAWarning([Values("+define+P=20", "-GP=20", "-Ptb.P=20")] string word) =>
        Assert.That(Warnings(word).Single(), Does.Contain("the compiler does not see it"));

    [Test]
    public void PipeFromTheShell_IsRefusedForSeveralRuns_ButNotTheStandardOutput()
    {
        Assert.That(() => PlusArgs.RefusePipes(["+v=/dev/fd/63"]), Throws.TypeOf<InputException>());
        Assert.That(() => PlusArgs.RefusePipes(["+log=/dev/fd/1", "+v=fd/63"]), Throws.Nothing);
    }

    [Test]
    public void PlusArgsAndTheSimulatorsOwnFlags_AreLeftAlone() =>
        Assert.That(Warnings("+source=tb.v", "-fst", "--frames", "3", ""), Is.Empty);

    private static List<string> Warnings(params string[] words)
    {
        List<string> warnings = [];
        PlusArgs.Check(words, RunCommand.Create([]), warnings.Add);
        return warnings;
    }
}
