using static CoSim.Devices.Tests.PartFiles.ToyFamily;

namespace CoSim.Devices.Tests.PartFiles;

internal sealed class SizeTests
{
    private static readonly Dictionary<string, Func<int, string[]>> Files = new()
    {
        ["bytes"] = count => [Padded(Base, count)],
        ["bytes in all"] = count =>
            [Base, .. Each(4, at => Padded(Heir("", $"p{at}"), at < 3 ? 65536 : count - 3 * 65536 - Base.Length))],
        ["files"] = count => [Base, .. Each(count - 1, at => Heir("", $"p{at}"))],
        ["bases"] = count => [Heir("", "p0"), Base, .. Each(count - 1, at => Heir("", $"p{at + 1}", $"p{at}")).Reverse()],
        ["grades"] = count =>
            [$"name = 'a'\nfamily = 'toy'\nsize = 1\ngrades = [{string.Join(',', Enumerable.Range(1, count))}]"],
        ["rows"] = count => [Base, Heir($"[timing]\n{string.Concat(Each(count - 4, at => $"t{at}.min = 1\n"))}")],
        ["description"] = count => [Base, Heir($"description = '{new string('a', count)}'")],
        ["name"] = count => [Base, Heir("", new('a', count))],
        ["symbol"] = count => [Base, Heir($"[timing]\n{new string('t', count)}.min = 1")],
    };

    [TestCase("bytes", 64 * 1024, "64 KB")]
    [TestCase("bytes in all", 256 * 1024, "256 KB")]
    [TestCase("files", 32, "limit of 32")]
    [TestCase("bases", 8, "limit of 8")]
    [TestCase("grades", 16, "1 to 16")]
    [TestCase("rows", 256, "limit is 256")]
    [TestCase("description", 500, "1 to 500")]
    [TestCase("name", 64, "up to 64")]
    [TestCase("symbol", 32, "up to 32")]
    public void ASize_IsTakenAtItsLimit_AndRefusedPastIt(string what, int limit, string words)
    {
        Assert.That(Read(Files[what](limit)), Is.Not.Empty);
        Assert.That(Refusal(Files[what](limit + 1)), Does.Contain(words));
    }

    /// <summary>A parser that recursed as deep as these would end the process, which may be a server.</summary>
    [TestCase("x = ", "[")]
    [TestCase("x = ", "{a=")]
    [TestCase("x = ", "[{a=")]
    [TestCase("", "x = { min = [1 }\n")]
    [TestCase("", "a.")]
    [TestCase("[", "a.")]
    [TestCase("", "[")]
    [TestCase("", "=")]
    [TestCase("", "\0")]
    [TestCase("", "x\n")]
    [TestCase("x = ", "9")]
    [TestCase("x = ", "z")]
    public void AFileOfOneThingRepeated_GetsAShortError(string start, string repeated) => Assert.That(
        Refusal(Base, Heir($"{start}{string.Concat(Enumerable.Repeat(repeated, 60_000 / repeated.Length))}a = 1")),
        Does.StartWith("2.toml: line 3: ").And.Length.LessThan(300));

    private static string Padded(string text, int bytes) => text.PadRight(bytes, '#');

    private static IEnumerable<string> Each(int count, Func<int, string> text) => Enumerable.Range(0, count).Select(text);
}
