using static CoSim.Devices.Tests.PartFiles.ToyFamily;

namespace CoSim.Devices.Tests.PartFiles;

/// <summary>Each mistake is refused with its file, its line and what would do.</summary>
internal sealed class MistakeTests
{
    [TestCase("sise = 3", 3, "unknown key 'sise'. Valid keys: name, description, family, base, grades, like, timing, size,")]
    [TestCase("size = 65", 3, "size must be a whole number from 1 to 64, not 65.")]
    [TestCase("size = 0", 3, "from 1 to 64, not 0.")]
    [TestCase("size = 8.0", 3, "not 8.0.")]
    [TestCase("size = 4294967304", 3, "not 4294967304.")]
    [TestCase("size = 1979-05-27", 3, "not a date.")]
    [TestCase("fast = 'yes'", 3, "fast must be true or false, not \"yes\".")]
    [TestCase("mode = 'burst'", 3, "mode must be one of \"page\", \"EDO\", not \"burst\".")]
    [TestCase("family = 'sram'", 3, "family must be one of \"toy\"")]
    [TestCase("pause = -1", 3, "pause must be 0 or more")]
    [TestCase("size = 1\nSIZE = 2", 4, "'SIZE' is given twice. The first is in line 3.")]
    [TestCase("size = 1\nsize.x = 2", 4, "'size' is given twice.")]
    [TestCase("description = 7", 3, "description must be a text in quotes")]
    [TestCase("description = \"a\\u001b[2J\"", 3, "holds a control character")]
    [TestCase("mode = edo", 3, "this is not valid TOML: put a word in quotes")]
    [TestCase("grades = [6A, 7E]", 3, "put a word in quotes")]
    [TestCase("\nmode = 'edo", 4, "a quote is not closed")]
    [TestCase("mode = \u201Cedo\u201D", 3, "use straight quotes")]
    [TestCase("fast = False", 3, "in lower case")]
    [TestCase("size = 1K", 3, "write a number in full")]
    [TestCase("size = 1 // words", 3, "a comment starts with #")]
    [TestCase("size = ? # 4 ms, 'as' in: 10,000", 3, "not valid TOML: Unexpected token `?`")]
    [TestCase("grades = [\n50,\n?]", 5, "not valid TOML: Unexpected token `?`")]
    [TestCase("grades = [-50]", 3, "Leave out the dash.")]
    [TestCase("grades = []", 3, "can list 1 to 16")]
    [TestCase("grades = [\n50,\n'-6']", 5, "letters and digits")]
    [TestCase("grades = ['7e', '7E']", 3, "the grade 7E is given twice")]
    [TestCase("grades = [50, 80]", 3, "old has no grade 80. Start it from one of 50, 60, 7E, as in like = { 80 = \"7E\" }")]
    [TestCase("grades = [80]\n[timing]\ntRAS.min = 80", 3, "give these figures too: tRP min, tRAS max, tACP max.")]
    [TestCase("grades = [80]\nlike = { 80 = 70 }", 4, "old has no grade '70'. Valid grades: 50, 60, 7E.")]
    [TestCase("grades = [80]\nlike = { 90 = 60 }", 4, "this part has no grade '90'. Valid grades: 80.")]
    [TestCase("like = '60'", 3, "like must be a table such as")]
    [TestCase("[timings]", 3, "unknown table 'timings'. Valid tables: timing, like.")]
    [TestCase("tRP = { min = 1 }", 3, "A row must stand below [timing].")]
    [TestCase("[timing]\n[Timing]", 4, "[Timing] is given twice.")]
    [TestCase("[[timing]]", 3, "one pair of brackets")]
    public void AKey(string text, int line, string words) =>
        Assert.That(Refusal(Base, Heir(text)), Does.StartWith($"2.toml: line {line}: ").And.Contain(words));

    [TestCase("tRP = 40", "tRP must be a row such as { min = 40 }, not 40. Other keys must stand above [timing].")]
    [TestCase("tRP = { mni = 40 }", "unknown key 'mni' in tRP. Valid keys: min, max, as, not_checked.")]
    [TestCase("tRP = { min = 4 ms }", "a figure with a unit needs quotes")]
    [TestCase("tRP = { min = 2clk }", "a figure with a unit needs quotes")]
    [TestCase("tRAS = { max = 10,000 }", "write a number with no comma")]
    [TestCase("tRP = { min = 90, 100 }", "put a list in brackets")]
    [TestCase("tRP = { min = [90 100] }", "a comma is missing")]
    [TestCase("tRP = { min = 0 max = 9 }", "a comma is missing")]
    [TestCase("tRP = { min = 9, max = - }", "a dash is no figure")]
    [TestCase("tRP = { min: 9 }", "write = after a key")]
    [TestCase("tRP(R) = { min = 9 }", "leave out its brackets")]
    [TestCase("tRP = { min = [9, 9, 9 }", "a bracket is not closed")]
    [TestCase("tRP = { min = 9\n\ntRAS = { min = 70 }", "a bracket is not closed")]
    [TestCase("tNEW = { }", "tNEW needs min, max or not_checked")]
    [TestCase("tRP = { min = [1, 2] }", "tRP min lists 2 figures. Give one for each grade (50, 60, 7E)")]
    [TestCase("tRP = { min = [1, 2, 3, 4] }", "lists 4 figures")]
    [TestCase("tRP = { min = [1] }", "lists 1 figure.")]
    [TestCase("tRP = { min = [1, [2], 3] }", "not a list")]
    [TestCase("tRP = { min = -0.001 }", "tRP min must be 0 or more, not -0.001.")]
    [TestCase("tRP = { min = '10.000000000001 s' }", "at most 10 s")]
    [TestCase("tRP = { min = 9223372036854775807 }", "at most 10 s")]
    [TestCase("tRP = { min = '79228162514264337593543950335 s' }", "at most 10 s")]
    [TestCase("tRP = { min = inf }", "at most 10 s")]
    [TestCase("tRP = { min = nan }", "must be a number of nanoseconds")]
    [TestCase("tRP = { min = 0.0005 }", "a whole number of picoseconds")]
    [TestCase("tRP = { min = '4 min' }", "with the unit ps, ns, us, ms or s, not \"4 min\".")]
    [TestCase("tRP = { min = '10,000 ns' }", "must be a number of nanoseconds")]
    [TestCase("tRP = { min = '' }", "must be a number of nanoseconds")]
    [TestCase("tRAS = { max = 69.999 }", "tRAS has min 70 ns above max 69.999 ns at grade 7E. A bare number is nanoseconds")]
    [TestCase("tRP = { not_checked = '' }", "not_checked must have 1 to 500 characters")]
    [TestCase("'t RP' = { min = 1 }", "'t RP' is no symbol")]
    [TestCase("tNEW = { min = 1, as = 'a,b' }", "'a,b' is no symbol")]
    public void ARow(string text, string words) =>
        Assert.That(Refusal(Base, Heir($"[timing]\n{text}")), Does.StartWith("2.toml: line 4: ").And.Contain(words));

    [TestCase("name = \"old\"", "", 1, "name is missing.")]
    [TestCase("family = \"toy\"", "", 1, "family is missing. Name a base, or one of these families: toy.")]
    [TestCase("grades =", "#", 1, "grades is missing.")]
    [TestCase("size = 8", "", 1, "size is missing. Give a whole number from 1 to 64.")]
    [TestCase("size = 8", "sise = 8", 4, "unknown key 'sise'")]
    [TestCase("size = 8", "like = { 50 = 60 }", 4, "this file has no base")]
    [TestCase("tRAS", "trp", 8, "'trp' is given twice. The first is in line 7.")]
    [TestCase("old", "41256", 1, "is no Verilog identifier")]
    [TestCase("old", "my-dram", 1, "is no Verilog identifier")]
    [TestCase("old", "Module", 1, "is a Verilog keyword")]
    [TestCase("old", "KM428C258", 1, "CoSim itself has a part named 'km428c258'.")]
    public void AFileWithNoBase(string right, string wrong, int line, string words) =>
        Assert.That(Refusal(Base.Replace(right, wrong)), Does.StartWith($"1.toml: line {line}: ").And.Contain(words));

    [TestCase("olde", "unknown base \"olde\".")]
    [TestCase("ks7308", "ks7308 is no part file, so it cannot be a base.")]
    public void ABase(string name, string words) => Assert.That(
        Refusal(Base, Heir("", of: name)), Does.StartWith($"2.toml: line 2: {words}").And.Match("Valid bases: .*old.$"));

    [Test]
    public void BasesInALoop()
    {
        Assert.That(Refusal(Heir("", "a", "a")), Is.EqualTo("1.toml: line 2: the bases go round in a loop: a, a."));
        Assert.That(
            Refusal(Heir("", "a", "b"), Heir("", "b", "a")), Does.StartWith("2.toml: line 2").And.EndWith("a, b, a."));
    }

    [Test]
    public void TwoPartsOfOneName() =>
        Assert.That(Refusal(Base, Heir("", "OLD")), Is.EqualTo("2.toml: line 1: 1.toml already has a part named 'old'."));

    [Test]
    public void ANegativeFigure_CannotBeInheritedIntoACheck() => Assert.That(
        Refusal(Base.Replace("min = 3,", "min = -3,"), Heir("[timing]\ntT.max = 5")), Does.Contain("needs not_checked"));
}
