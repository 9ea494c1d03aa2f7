using static CoSim.Simulator.Tests.Captures.Checker;

namespace CoSim.Simulator.Tests.Captures;

internal sealed class PinFindingTests
{
    private static readonly string Strobes = Wire("r", "ras_n") + Wire("c", "cas_n");
    private static readonly string Copies = Wire("R", "ras_n") + Wire("C", "cas_n");

    [TestCase("RAS_N", "CAS_N")]
    [TestCase("nRAS", "nCAS")]
    [TestCase(@"\/RAS", @"\/CAS")]
    [TestCase("RAS#", "~CAS")]
    [TestCase("ras_b", "CAS_L")]
    [TestCase("ras_n_o", "CAS_N_O")]
    [TestCase("vram_ras_n", "vram_cas_n")]
    public void UsualSpelling_IsFound(string ras, string cas) =>
        Assert.That(Check(Wire("r", ras) + Wire("c", cas)).Exits(1).Report.Devices[0].Rule("tCRP").NotChecked, Is.Null);

    [TestCase("a [8:0]", 9, "", "not found: dt_oe_n, wel_n, weu_n, dsf, dq,")]
    [TestCase("ADDR [3:1]", 3, "", "a[8:4], a[0], dq")]
    [TestCase("A_7", 1, "", "pins: a[7]=A_7.")]
    [TestCase("WE", 1, "", "pins: wel_n=WE, weu_n=WE.")]
    [TestCase("D0", 1, "", "dsf, a, dq, sc")]
    [TestCase("we_o", 1, "", "signals that were not used: we_o.")]
    [TestCase("dq [15:0]", 16, "", "dsf, a, dq, sc")]
    [TestCase("bus [15:0]", 16, " --map dq=bus[15:8],A3=tb.bus[0]", "pins: a[3]=bus[15:0], dq=bus[15:0].")]
    [TestCase("oe", 1, " --map dt_oe_n=!oe --map we=high", "pins: dt_oe_n=!oe, wel_n tied, weu_n tied.")]
    public void OtherPins_AreFoundOrMapped(string name, int width, string arguments, string said) =>
        Assert.That(Check(Scope("tb", Strobes + Wire("x", name, width)), arguments).Exits(1).Output, Does.Contain(said));

    [TestCase("msm5118160", "RAS LCAS UCAS WE OE MA:10 DQ:16", "lcas_n=LCAS, ucas_n=UCAS")]
    [TestCase("msm5118160", "nRAS nCASL nCASH nWE nOE ADDR:10 IO:16", "lcas_n=nCASL, ucas_n=nCASH")]
    [TestCase("msm5118160", "ras_n cas0_n cas1_n we_n oe_n a:10 md:16", "lcas_n=cas0_n, ucas_n=cas1_n")]
    [TestCase("gm71c18160", "ras_n cas_n0 cas_n1 we_n oe_n a:10 data:16", "lcas_n=cas_n0, ucas_n=cas_n1")]
    [TestCase("gm71c18160", "dram_ras_n dram_cas_n:2 dram_we_n dram_oe_n dram_addr:10 dram_dq:16", "ucas_n=dram_cas_n")]
    [TestCase("gm71c18160", "RAS CAS WE OE A:10 I/O:16", "lcas_n=CAS, ucas_n=CAS")]
    [TestCase("tms417400", "/RAS /CAS /W /OE A:11 DQ:4", "we_n=/W")]
    [TestCase("md51v65405", "RAS# CAS# WE# G# ADDRESS:12 DQ:4", "oe_n=G#")]
    [TestCase("hm53461", "RAS CAS DT/OE WE A:8 I/O:4 SC SOE SI/O:4", "se_n=SOE, sdq=SI/O")]
    public void EveryPinOfADram_IsFoundByItsUsualNames(string part, string signals, string said)
    {
        using var scratch = new Scratch();
        var wires = signals.Split(' ').Select(signal => signal.Split(':')).Select(
            (signal, at) => Wire($"{"rcefghijk"[at]}", signal[0], signal is [_, var width] ? int.Parse(width) : 1));
        scratch.Write("w.vcd", ShortPrecharge(string.Concat(wires)).Replace("1r 1c", "1r b11 c 1e"));

        var run = scratch.Check($"w.vcd --part {part}").Exits(1);

        Assert.That(run.Output, Does.Contain(said).And.Not.Contain("not found"));
        Assert.That(run.Violations, Does.Contain("tRP"));
    }

    [TestCase("--map ras_n", "PIN=SIGNAL")]
    [TestCase("--map rass=r", "Valid pins: ras_n, cas_n,")]
    [TestCase("--map dsf=D9", "no signal 'D9'. Its signals: tb.ras_n, tb.cas_n.")]
    [TestCase("--map a=cas_n", "the pin has 9 bits and cas_n gives 1")]
    [TestCase("--map a[9]=0", "a has the bits 0 to 8")]
    [TestCase("--map dsf=2", "2 does not fit in 1 bit")]
    [TestCase("--map dq=0", "only an input")]
    [TestCase("--map dsf=0 --map DSF=1", "dsf is mapped twice")]
    [TestCase("--map ras=none", "too few pins")]
    [TestCase("--scope top", "Those that do: tb.")]
    [TestCase("--grade 9", "Valid values: 6, 7, 8")]
    [TestCase("--options colour=red", "Valid options:")]
    [TestCase("--sample-period fast", "10ns")]
    public void Mistake_GetsOneLineWithItsCause(string arguments, string cause) =>
        Check(Scope("tb", Strobes), $" {arguments}").IsRefused(cause);

    [Test]
    public void TwoChips_AreListed_AndOneCanBeChosen()
    {
        var board = Scope("TOP", Scope("tb", Scope("u0", Copies) + Scope("u1", Strobes)));

        Check(board).IsRefused("tb.u0, tb.u1", "--scope");
        Assert.That(Check(board, " --scope tb.u1").Exits(1).Report.Devices[0].Instance, Is.EqualTo("tb.u1"));
    }

    [Test]
    public void NestedScopes_NeedAChoiceOnlyIfTheirLevelsDiffer()
    {
        Check(Scope("tb", Scope("dut", Strobes) + Scope("memory", Strobes))).Exits(1);
        Check(Scope("tb", Strobes + Scope("dut", Copies))).IsRefused("tb, tb.dut");
    }

    [Test]
    public void TwoSignalsForOnePin_AreNotGuessedAt() =>
        Check(Wire("r", "nRAS") + Wire("c", "RAS_B")).IsRefused("both nRAS and RAS_B could be ras_n");

    private static Outcome Check(string declarations, string arguments = "")
    {
        using var scratch = new Scratch();
        scratch.Write("w.vcd", ShortPrecharge(declarations));
        return scratch.Check($"w.vcd --part km428c258{arguments}");
    }
}
