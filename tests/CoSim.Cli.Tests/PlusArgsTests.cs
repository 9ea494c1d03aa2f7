namespace CoSim.Cli.Tests;

internal sealed class PlusArgsTests
{
    [TestCase("--strict")]
    [TestCase("--report=r.json")]
    [TestCase("-D")]
    public void OptionOfTheCommand_IsRefused(string word) => Assert.That(
        () => Warnings("+seed=1", word),
        Throws.TypeOf<InputException>().With.Message.Contains($"'{word}' comes after --"));

    [Test]
    public void WordWithNoPlusSign_IsAWarning() =>
        Assert.That(Warnings("+fast", "seed=1").Single(), Does.Contain("'seed=1'"));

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
