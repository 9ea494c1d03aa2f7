namespace CoSim.Simulators.Tests;

internal sealed class VerilogSourceTests
{
    [TestCase("// module a;\nmodule b;", ExpectedResult = "b")]
    [TestCase("/* module a;\nmodule c; */ macromodule /* d */ automatic b;", ExpectedResult = "b")]
    [TestCase("module a; initial $display(\"\\\" module c; /*\"); module b; /* */", ExpectedResult = "a b")]
    [TestCase("module a; initial $display(\"module \\\nmodule c\"); module b;", ExpectedResult = "a b")]
    [TestCase("module \\a ; wire \\n/*0 ; endmodule module b; /* */", ExpectedResult = "a b")]
    public string Modules_AreThoseOutsideCommentsAndStrings(string text) =>
        string.Join(' ', new VerilogSource("tb.v", text).Modules);

    [TestCase("q <= /* tCO */ #12 d;", ExpectedResult = 1)]
    [TestCase("q <= d; // was q <= #12 d;", ExpectedResult = 0)]
    public int Delay_IsRemarkedOnOnlyInCode(string text) => VerilatorOmissions.MayMerge([new("tb.v", text)]).Count();
}
