namespace CoSim.Cli.Tests;

internal sealed class NewFilesTests
{
    [Test]
    public void NameThatIsTaken_LeavesTheFolderAsItWas()
    {
        using var scratch = new Scratch();
        var own = scratch.Write("b", "mine");

        Assert.That(
            () => NewFiles.Write(scratch.Folder, [("a", "new"), ("b", "new")]),
            Throws.TypeOf<InputException>().With.Message.StartsWith($"cannot write in '{scratch.Folder}'"));

        Assert.That(Directory.GetFiles(scratch.Folder), Is.EqualTo(new[] { own }));
        Assert.That(File.ReadAllText(own), Is.EqualTo("mine"));
    }

    [TestCase("plain/tb.v", "plain/tb.v")]
    [TestCase("it's $HOME; `true` *", "it's $HOME; `true` *")]
    [TestCase("~", "./~")]
    public void QuotedPath_ReachesACommandAsOneWord(string path, string word) => Assert.That(
        Job.Run(["sh", "-c", $"printf '[%s]' {ShellWord.Quote(path)}"]).Exits(0).Output, Is.EqualTo($"[{word}]\n"));
}
