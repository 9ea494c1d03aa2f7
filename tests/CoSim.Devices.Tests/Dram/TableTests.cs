using nietras.SeparatedValues;
using static CoSim.Devices.Tests.RamBench;

namespace CoSim.Devices.Tests.Dram;

/// <summary>A part's file and its table in the tests are separate transcriptions. Neither may have a row more.</summary>
[TestFixtureSource(typeof(RamBench), nameof(Parts))]
internal sealed class TableTests(string name)
{
    private Part Part => Catalog.Find(name, []);

    [Test]
    public void EveryRow_HasEveryGrade() => Assert.That(
        Sheet(name).Rows.GroupBy(row => (row.Symbol, row.Kind), row => row.Grade), Is.All.EqualTo(Part.Grades));

    [Test]
    public void TheRules_AreTheChecksOfTheTable()
    {
        // The KM428C258's datasheet has its self refresh only in prose.
        var rules = Part.Rules.Where(rule => rule.Limits.Count > 0 && (name, rule.Name) != (Km, "tRPS"));

        Assert.That(
            rules.Select(rule => (rule.Name, rule.Bound)).Distinct(),
            Is.EquivalentTo(Sheet(name).Figures("check").Select(one => (one.Row.Symbol, one.Bound)).Distinct()));
    }

    [Test]
    public void TheOutputDelays_AreThoseOfTheTable() => Assert.That(
        Part.Delays.Where(delay => !delay.IsThreshold).Select(delay => delay.Symbol).Distinct(),
        Is.EquivalentTo(Sheet(name).Rows.Where(row => row.Kind == "output").Select(row => row.Symbol).Distinct()));

    [Test]
    public void EveryOtherRow_ClassifiesACycleOrIsListedWithAReason()
    {
        var checks = Sheet(name).Figures("check").Select(one => one.Row.Symbol).ToHashSet();
        var others = Sheet(name).Rows.Where(row => row.Kind is not ("check" or "output"))
            .Select(row => checks.Contains(row.Symbol) ? $"{row.Symbol}.max" : row.Symbol).Distinct();
        var thresholds = Part.Delays.Where(delay => delay.IsThreshold && (name, delay.Symbol) != (Km, "tRASS"));

        Assert.That(
            thresholds.Select(delay => delay.Symbol).Concat(Part.Unchecked.Select(row => row.Symbol)),
            Is.EquivalentTo(others));
        Assert.That(Part.Unchecked.Select(row => row.Reason), Has.None.Empty);
    }

    [Test]
    public void TheArray_HasTheDatasheetsShape() => Assert.That(
        (Part.Words / Part.Columns, Part.Columns, Part.WordWidth),
        Is.EqualTo((Organisation("rows"), Organisation("columns"), Organisation("width"))));

    [Test]
    public void TheLastWord_HasAPlaceOfItsOwn()
    {
        var (row, column) = (Organisation("rows") - 1, Organisation("columns") - 1);
        new RamBench(name).Write(5, column, row).Write(6, column / 2, row).Write(7, column, row / 2)
            .ExpectRead(5, column, row).ExpectStored(5, column, row).ExpectFindings();
    }

    [TestCase(0, 0, ExpectedResult = "")]
    [TestCase(Ps, 0, ExpectedResult = "power-up")]
    [TestCase(0, 1, ExpectedResult = "power-up")]
    public string PowerUp_NeedsItsPauseAndItsCycles(double early, int missing)
    {
        var b = new RamBench(name, options: "power_up=check");
        b.Next((Organisation("pause_us") * 1000) - early - b.Origin);
        for (var cycle = missing; cycle < Organisation("first_cycles"); cycle++)
        {
            b.Cbr().Next();
        }

        return string.Join(' ', b.Write(1).ExpectRead(1).Chip.Broken.Distinct());
    }

    private int Organisation(string column)
    {
        using var reader = Sep.New(',').Reader().FromFile(Datasheet.PathOf("organisation.csv"));
        return reader.Enumerate(row => (Part: row["part"].ToString(), Value: row[column].Parse<int>()))
            .Single(row => row.Part == name).Value;
    }
}
