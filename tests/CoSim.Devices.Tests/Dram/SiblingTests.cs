using static CoSim.Devices.Tests.RamBench;

namespace CoSim.Devices.Tests.Dram;

/// <summary>What the family makes of a user's file that stands on a built-in part.</summary>
internal sealed class SiblingTests
{
    private const string Edo = "page_mode = 'edo'\n[timing]\ntWEZ.max = 15";

    [TestCase(Msm, Edo, "tOCH")]
    [TestCase(Msm, "[timing]\ntRASS.min = '100 us'", "tRPS")]
    [TestCase(Hm53461, "serial_port = 'split'", "tSTS")]
    public void TheRulesOfANewFeature_AreListedWithNoFigure_ThoughTheBaseIsComplete(string of, string lines, string rule) =>
        Assert.That(WithNoFigure(Sibling(of, lines)), Does.Contain(rule));

    [TestCase("rows = 4096\n[timing]\ntRP.min = 45")]
    [TestCase($"complete = true\n{Edo}")]
    public void WithNoNewFeature_OrOnItsOwnWord_ASiblingIsComplete(string lines) =>
        Assert.That(WithNoFigure(Sibling(Msm, lines)), Is.Empty);

    [TestCase("tRAL", "tRAL_read")]
    [TestCase("tCP", "tCP_page")]
    [TestCase("tOEH", "tORD")]
    public void AFamilysSymbol_CanNameAnotherRow_AndItsOwnIsThenListedWithNoFigure(string symbol, string meaning)
    {
        var part = Sibling(Msm, $"complete = false\n[timing]\n{symbol} = {{ min = 9, as = '{meaning}' }}");
        Assert.That(WithNoFigure(part), Does.Contain($"{symbol}_2").And.Not.Contain(symbol));
    }

    [Test]
    public void NotChecked_UnderAnotherMakersSymbol_ReplacesTheBasesRow() => Assert.That(
        Sibling(Msm, "[timing]\ntHPC.not_checked = 'no pages'").Rules.Select(rule => rule.Name), Does.Not.Contain("tPC"));

    [Test]
    public void AFigure_UnderAnotherMakersSymbol_ReplacesTheBasesNotChecked() => Assert.That(
        Read(Text("a", Msm, "[timing]\ntPC.not_checked = 'no pages'"), Text("b", "a", "[timing]\ntHPC.min = 30"))[1],
        Is.Not.Null.And.Matches<Part>(part => !WithNoFigure(part).Any() && part.Unchecked.All(row => row.Symbol != "tPC")));

    [TestCase("tOE", "tOEA")]
    [TestCase("tOD", "tOEZ")]
    [TestCase("tWHZ", "tWEZ")]
    public void MicronsSymbols_ReplaceTheBases(string microns, string okis) => Assert.That(
        Sibling(Md, $"[timing]\n{microns}.max = 9").Delays.Where(one => one.Bound == Bound.Max).Select(one => one.Symbol),
        Does.Contain(microns).And.Not.Contain(okis));

    [TestCase(Msm, "page_mode = 'edo'", "mine.toml: line 1: the outputs cannot be timed without the max of tWEZ")]
    [TestCase(Km, "family = 'dram'", "mine.toml: line 2: this file does not fit its base. km428c258.toml: line")]
    [TestCase(Msm, "[timing]\ntX = { as = 'tRPP', not_checked = 'x' }", "mine.toml: line 4: the family has no row 'tRPP'")]
    [TestCase(Msm, "[timing]\ntRASS.min = 999.999", "mine.toml: line 4: tRASS is 999.999 ns, and must be at least 1 us")]
    [TestCase(Msm, "[timing]\ntASC.min = -10", "mine.toml: line 4: tASC min must be 0 or more, not -10. Where a")]
    [TestCase(Msm, "power_up_refreshes = 9", "mine.toml: line 3: power_up_refreshes is 9, but power_up_cycles")]
    [TestCase(Msm, "power_up_cycles = 2\npower_up_refreshes = 3", "mine.toml: line 4: power_up_refreshes is 3")]
    [TestCase(Msm, "power_up_pause = 999.999", "mine.toml: line 3: power_up_pause is 999.999 ns, and must be 0 or")]
    [TestCase("w9825g6kh", "power_up_pause = 200", "mine.toml: line 3: power_up_pause is 200 ns")]
    public void AMistake_IsPlacedInTheUsersFile(string of, string lines, string start) =>
        Assert.That(Assert.Throws<InputException>(() => Sibling(of, lines)).Message, Does.StartWith(start));

    /// <summary>Each figure is the datasheet's refresh cycles times its slowest grade's tRC.</summary>
    [TestCase(Msm, "1024 refresh cycles", 1024 * 130)]
    [TestCase(Hm53461, "256 refresh cycles", 256 * 260)]
    [TestCase("mt48lc16m16a2", "8192 refresh cycles", 8192 * 66)]
    public void ARefreshPeriod_MustHoldTheCyclesThatReachEveryRow(string of, string cycles, int ns)
    {
        Assert.That(() => Sibling(of, $"[timing]\ntREF.max = {ns}"), Throws.Nothing);
        Assert.That(
            Assert.Throws<InputException>(() => Sibling(of, $"[timing]\ntREF.max = {ns - 1}.999")).Message,
            Does.StartWith("mine.toml: line 4: tREF is ").And.Contain(cycles)
                .And.Contain("\"64 ms\". A bare number is nano"));
    }

    [Test]
    public void ASymbolThatTheFamilyLacks_CanBeListedAsTheRefusalSays()
    {
        var refusal = Assert.Throws<InputException>(() => Sibling(Msm, "[timing]\ntCPT.min = 40")).Message;
        var row = refusal.Split("list it with ")[1].Split(". Valid symbols")[0];

        Assert.That(Sibling(Msm, $"[timing]\n{row}").Unchecked.Select(one => one.Symbol), Does.Contain("tCPT"));
    }

    [TestCase("power_up_refreshes = 8")]
    [TestCase("power_up_cycles = 2")]
    [TestCase("power_up_pause = 0")]
    [TestCase("power_up_pause = 1000")]
    public void APowerUpThatCanBeMeant_IsTaken(string line) => Assert.That(() => Sibling(Msm, line), Throws.Nothing);

    [TestCase(Msm, "grades = [70, 60]", "tRAC falls from 70 ns to 60 ns")]
    [TestCase(Md, "[timing]\ntRAC.max = [60, 59.999]", "tRAC falls from 60 ns to 59.999 ns")]
    [TestCase("mt48lc16m16a2", "grades = ['75', '7E', '6A']", "tCK3 falls from 7.5 ns to 6 ns")]
    public void GradesListedSlowestFirst_AreRefused(string of, string lines, string why) => Assert.That(
        Assert.Throws<InputException>(() => Sibling(of, lines)).Message,
        Does.StartWith("mine.toml: line").And.Contain($"listed slowest first, since {why}. List them fastest first"));

    [TestCase(Md, "[timing]\ntRAC.max = [60, 60]")]
    [TestCase(Msm, "[timing]\ntRAC.max = [60, 50, 70]")]
    [TestCase(Msm, "grades = [70]")]
    public void GradesInNoPlainlyWrongOrder_AreTaken(string of, string lines) =>
        Assert.That(() => Sibling(of, lines), Throws.Nothing);

    [TestCase(Md, "tPC:33", "tHPC", Bound.Min)]
    [TestCase(Msm, "thpc:33", "tPC", Bound.Min)]
    [TestCase(Msm, "tHCAS.max:33000ps", "tCAS", Bound.Max)]
    [TestCase(Md, "tOE:33", "tOEA", Bound.Max)]
    public void Limit_TakesAnotherMakersSymbol(string of, string item, string symbol, Bound bound)
    {
        var settings = new SessionRequest([new("chip", of, Options: $"limit={item}")]).Resolve(Catalog.Parts)[0];

        Assert.That(
            settings.Replaced.Select(one => (one.Symbol, one.Bound, one.Figure)),
            Is.EqualTo([(symbol, bound, Time.Ns(33))]));
    }

    [Test]
    public void ASymbolThatAFileGivesAnotherMeaning_WaivesOnlyThat()
    {
        var part = Sibling(Msm, "complete = false\n[timing]\ntRAL = { min = 9, as = 'tRAL_read' }");
        var settings = new SessionRequest([new("chip", part.Name, Options: "waive=tRAL,tHPC")]).Resolve([part])[0];

        Assert.That(
            part.Rules.Where(settings.IsWaived).Select(rule => rule.Name).Distinct(), Is.EquivalentTo(["tRAL", "tPC"]));
    }

    [Test]
    public void ASelfRefresh_CanStartAfterOneMicrosecond() =>
        Assert.That(Sibling(Msm, "[timing]\ntRASS.min = 1000").Delays.Select(delay => delay.Symbol), Does.Contain("tRASS"));

    [Test]
    public void AMistakeInABase_IsPlacedThere_WhicheverFileComesFirst() => Assert.That(
        Assert.Throws<InputException>(() => Read(Text("b", "a", ""), Text("a", Msm, "rows = 3"))).Message,
        Does.StartWith("a.toml: line 3: rows is 3"));

    [TestCase("tOEA")]
    [TestCase("tOE")]
    [TestCase("toac")]
    public void TheFirstBench_WaitsForASlowRow_UnderAnyOfItsSymbols(string symbol)
    {
        var part = Sibling(Msm, $"[timing]\n{symbol}.max = 200");
        Assert.That(part.FirstBench!(part), Does.Contain("#240 word = dq"));
    }

    [Test]
    public void EverySymbolOfTheFamily_IsInTheManual()
    {
        // The refusal lists the symbols that apply, and all do to a part that has every feature.
        var lines = "[timing]\ntRASS.min = '100 us'\ntNone.min = 1";
        var refusal = Assert.Throws<InputException>(() => Sibling(Md, lines)).Message;
        var symbols = refusal.Split("Valid symbols: ")[1].Split('.')[0].Split(", ");
        var section = File.ReadAllText(Datasheet.PathOf("part-files.md")).Split("\n## Symbols")[1].Split("\n## ")[0];

        Assert.That(symbols, Is.SupersetOf((string[])["tRP", "tRPS", "tOCH", "tDZO", "tT"]));
        Assert.That(symbols.Except(section.Split('`')), Is.Empty);
    }

    private static PartText Text(string name, string of, string lines) =>
        new($"{name}.toml", $"name = '{name}'\nbase = '{of}'\n{lines}");

    private static Part[] Read(params PartText[] files) => UserParts.Read(files);

    private static Part Sibling(string of, string lines) => Read(Text("mine", of, lines))[0];

    private static IEnumerable<string> WithNoFigure(Part part) =>
        part.Rules.Where(rule => rule is { From: not null, Limits.Count: 0 }).Select(rule => rule.Name);
}
