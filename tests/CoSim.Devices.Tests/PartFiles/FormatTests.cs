using static CoSim.Devices.Tests.PartFiles.ToyFamily;

namespace CoSim.Devices.Tests.PartFiles;

internal sealed class FormatTests
{
    [Test]
    public void AFile_GivesItsFamilyAFigureForEachGrade() => Assert.That(Read(Base), Is.EqualTo(
        "old (a part of the family toy) 50/60/7E 8 False page 0 ns; tRP 30/40/50..; tRAS 50/60/70..10000/10000/10000; "
        + "tACP=tCPA ..35/35/35; tT 3/3/3.. (edges take no time)"));

    [Test]
    public void AnHeir_KeepsWhatItDoesNotGive_AndTheOrderOfTheRows() => Assert.That(
        Read(Base, Heir("""
            grades = ["60", "80", "7e"]
            like = { 80 = 50 }
            fast = true
            mode = "edo"
            pause = "200 us"
            [timing]
            tNEW = { min = 1 }
            tras = { min = [61, 81, 71] }
            tACP = { max = 36 }
            """)),
        Is.EqualTo(
            "young (a part based on old) 60/80/7e 8 True EDO 200000 ns; tRP^ 40/30/50..; tRAS 61/81/71..10000/10000/10000; "
            + "tACP=tCPA ..36/36/36; tT^ 3/3/3.. (edges take no time); tNEW 1/1/1.."));

    [Test]
    public void ANewGrade_NeedsNoLike_IfEveryCheckedFigureIsGiven() => Assert.That(
        Read(Base, Heir("grades = [90]\n[timing]\ntRP.min = 1\ntRAS = { min = 2, max = 3 }\ntACP.max = 4")),
        Does.EndWith("tRP 1..; tRAS 2..3; tACP=tCPA ..4; tT^ .. (edges take no time)"));

    [Test]
    public void AnHeirsRow_IsCheckedUnlessItSaysOtherwise() => Assert.That(
        Read(Base, Heir("[timing]\ntT = { min = 4 }\ntRP = { not_checked = 'unreadable' }")),
        Does.Contain("tRP 30/40/50.. (unreadable);").And.EndWith("tT 4/4/4.."));

    [Test]
    public void ABase_CanComeAfterItsHeir_AndHaveABaseItself() => Assert.That(
        Read(Heir("size = 9", "middle"), Base, Heir("", of: "MIDDLE")), Does.Contain(" 9 False page 0 ns; tRP^^ 30/40/50"));

    [TestCase("45", "45")]
    [TestCase("7.5", "7.5")]
    [TestCase("0.001", "0.001")]
    [TestCase("1_000", "1000")]
    [TestCase("1e4", "10000")]
    [TestCase("'45'", "45")]
    [TestCase("'500 ps'", "0.5")]
    [TestCase("' 45ns '", "45")]
    [TestCase("'15.6 US'", "15600")]
    [TestCase("'2 \u00B5s'", "2000")]
    [TestCase("'2\u00A0\u03BCs'", "2000")]
    [TestCase("'64 ms'", "64000000")]
    [TestCase("'10 s'", "10000000000")]
    [TestCase("-50, not_checked = 'no'", "-50")]
    public void AFigure_IsNanoseconds_OrHasAUnit(string written, string ns) => Assert.That(
        Read(Base, Heir($"grades = [50]\n[timing]\ntRP = {{ min = {written} }}")), Does.Contain($"tRP {ns}.."));

    [Test]
    public void CrlfABomAndOtherCase_ReadLikeACleanFile()
    {
        var other = "\uFEFF" + Base.ReplaceLineEndings("\r\n").Replace("old", "OLD").Replace("toy", "Toy")
            .Replace("size", "Size").Replace("timing", "TIMING").Replace("min", "MIN").TrimEnd();
        Assert.That(Read(other), Is.EqualTo(Read(Base)));
    }

    [Test]
    public void ARow_CanBeATableOfItsOwn() => Assert.That(
        Read(Base, Heir("[timing.tRP]\nmin = 1\n[timing]\ntRAS.max = 99\n[like]\n50 = 60")),
        Does.Contain("tRP 1/1/1..; tRAS 60/60/70..99/99/99"));

    [Test]
    public void ADescription_IsOneLine() =>
        Assert.That(Read(Base, Heir("description = '''\n two\r\n\tlines\u2028 '''")), Does.StartWith("young (two lines) "));

    [Test]
    public void AQuotedKeyAndEscapes_AreDecoded() =>
        Assert.That(
            Read(Base, Heir("\"description\" = \"1M \\u00D7 \\\"4\\\"\"")), Does.StartWith("young (1M \u00D7 \"4\") "));

    [Test]
    public void ANumber_CanBeInQuotes() => Assert.That(Read(Base.Replace("= 8", "= '8'")), Is.EqualTo(Read(Base)));

    [Test]
    public void AFileThatIsGivenTwice_CountsOnce() => Assert.That(Read(Base, Base), Is.EqualTo(Read(Base)));
}
