using static CoSim.Devices.Tests.PartFiles.ToyFamily;

namespace CoSim.Devices.Tests.PartFiles;

internal sealed class PropertyTests
{
    private static readonly (string Name, decimal Ps)[] Units = [("ps", 1), ("ns", 1e3m), ("us", 1e6m), ("ms", 1e9m)];

    private static readonly string[] Scraps =
    [
        .. "[]{}=,.#'\"\\\n\r\t -+_0159ex\0\u00B5\uFEFF\uD800".Select(letter => $"{letter}"),
        "'''", "\"\"\"", "[[", "inf", "true", "0x", "1979-05-27T07:32:00", "\\u", "\\U99999999", "like", "base", "[timing]",
    ];

    [Test]
    public void AnyTime_IsReadExactly_HoweverItIsWritten()
    {
        var random = new Random(1);
        for (var round = 0; round < 500; round++)
        {
            var ps = random.NextInt64(10_000_000_000_000) >> random.Next(40);
            var unit = Units[random.Next(Units.Length)];
            var row = $"tRP.min = [{ps / 1000m}, '{ps / unit.Ps} {unit.Name}', '{ps / unit.Ps}{unit.Name}']";
            var ns = $"{ps / 1000m:0.###}";
            Assert.That(Read(Base, Heir($"[timing]\n{row}")), Does.Contain($"tRP {ns}/{ns}/{ns}.."), row);
        }
    }

    [Test]
    public void AlongAnyChainOfBases_EachGradeHasTheFigureThatItWasLike()
    {
        var random = new Random(2);
        for (var round = 0; round < 100; round++)
        {
            List<string> files = [Base];
            (string Grade, int Figure)[] grades = [("50", 30), ("60", 40), ("7E", 50)];
            for (var (depth, name) = (random.Next(1, 8), "old"); depth > 0; name = $"p{depth--}")
            {
                var origins = random.GetItems(grades, random.Next(1, 6));
                var isGiven = random.Next(4) == 0;
                grades = [.. origins.Select((origin, at) => ($"g{depth}x{at}", isGiven ? random.Next(99) : origin.Figure))];
                var like = grades.Zip(origins, (grade, origin) => $"like.{grade.Grade} = '{origin.Grade}'\n");
                var row = isGiven ? $"timing.tRP.min = [{string.Join(',', grades.Select(one => one.Figure))}]" : "";
                var list = string.Join(',', grades.Select(one => $"'{one.Grade}'"));
                files.Add(Heir($"grades = [{list}]\n{string.Concat(like)}{row}", $"p{depth}", name));
            }

            Assert.That(Read([.. files]), Does.Match($@"tRP\^* {string.Join('/', grades.Select(one => one.Figure))}\.\.;"));
        }
    }

    [Test]
    public void ADamagedFile_IsReadOrRefusedAtOneOfItsLines()
    {
        var (random, refused) = (new Random(3), 0);
        for (var round = 0; round < 5000; round++)
        {
            var text = Base;
            for (var edits = random.Next(1, 4); edits > 0; edits--)
            {
                var at = random.Next(text.Length - 3);
                text = text.Remove(at, random.Next(3)).Insert(at, Scraps[random.Next(Scraps.Length)]);
            }

            try
            {
                Read(text);
            }
            catch (InputException mistake)
            {
                refused++;
                Assert.That(mistake.Message, Does.StartWith("1.toml: line ").And.Not.Contain("nested"), text);
                var line = int.Parse(mistake.Message.Split(' ', ':')[3]);
                Assert.That(line, Is.InRange(1, text.Split('\n', '\r').Length), text);
            }
        }

        Assert.That(refused, Is.InRange(2500, 4999));
    }
}
