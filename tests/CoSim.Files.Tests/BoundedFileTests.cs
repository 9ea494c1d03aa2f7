namespace CoSim.Files.Tests;

internal sealed class BoundedFileTests
{
    private const int Limit = 100_000;

    [TestCase(Limit, ExpectedResult = Limit)]
    [TestCase(Limit + 1, ExpectedResult = null)]
    public int? File_IsReadUpToTheLimit(int length)
    {
        using var scratch = new Scratch();

        return BoundedFile.ReadText(scratch.Write("file", new('x', length)), Limit)?.Length;
    }

    [TestCase(Limit, ExpectedResult = Limit)]
    [TestCase(Limit + 1, ExpectedResult = null)]
    public int? Pipe_IsReadUpToTheLimit(int length)
    {
        using var scratch = new Scratch();
        Job.Run(["mkfifo", "pipe"], scratch.Folder).Exits(0);
        using var writer = new Job(["sh", "-c", $"head -c {length} /dev/zero >pipe"], scratch.Folder);

        return BoundedFile.ReadText(scratch["pipe"], Limit)?.Length;
    }
}
