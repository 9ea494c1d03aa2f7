namespace CoSim.Files.Tests;

internal sealed class FileFailureTests
{
    [TestCase("absent", ExpectedResult = "there is no such file")]
    [TestCase("absent/inner", ExpectedResult = "there is no such file")]
    [TestCase("a\0b", ExpectedResult = "there is no such file", TestName = "NulInTheName")]
    [TestCase(null, ExpectedResult = "there is no such file", TestName = "EmptyName")]
    [TestCase(".", ExpectedResult = "it is a folder")]
    [TestCase("loop", ExpectedResult = "Too many levels of symbolic links")]
    public string FailedRead_IsToldWithoutThePath(string? name)
    {
        using var scratch = new Scratch();
        File.CreateSymbolicLink(scratch["loop"], "loop");
        var path = name is null ? "" : scratch[name];

        var failure = Assert.Catch(() => File.OpenRead(path).Dispose());

        Assert.That(FileFailure.Is(failure), failure.ToString());
        return FileFailure.Reading(path, failure);
    }

    [Test]
    public void MistakeInTheCode_IsNoFileFailure() =>
        Assert.That(FileFailure.Is(Assert.Catch(() => "".Remove(1))), Is.False);
}
