namespace CoSim.Simulators.Tests;

internal sealed class TimeUnitsTests
{
    [TestCase("//`timescale 1us/1ps\nmodule a;", "`timescale 1us/1ps\nmodule b;", ExpectedResult = true)]
    [TestCase("`ifdef G\n`timescale 1us/1ps\n`endif\nmodule a;", "`timescale 1us/1ps\nmodule b;", ExpectedResult = true)]
    [TestCase("package p; timeunit 1us; endpackage module a;", "`timescale 1us/1ps\nmodule b;", ExpectedResult = true)]
    [TestCase("// A module.\n`timescale 1us/1ps\nmodule a;", "`timescale 1us/1ps\nmodule b;", ExpectedResult = false)]
    [TestCase("module a; endmodule", "`timescale 1 ns / 1ps\nmodule b; endmodule", ExpectedResult = false)]
    [TestCase("`timescale 1us/1ns\r\nmodule a; endmodule", "`timescale 1us/1ps\nmodule b;", ExpectedResult = false)]
    [TestCase("module a; endmodule", "`timescale 10ns/1ps\nmodule b; endmodule", ExpectedResult = true)]
    [TestCase("module a; timeunit 1ps; endmodule", "", ExpectedResult = true)]
    [TestCase("`timescale 1us/1ns\nmodule a; endmodule\n`resetall\nmodule b; endmodule", "", ExpectedResult = true)]
    public bool Units_MayDifferUnlessAllModulesHaveTheSame(string first, string second) =>
        TimeUnits.MayDiffer([new("a.v", first), new("b.v", second)], usual: "1ns");
}
