namespace CoSim.Simulator.Tests;

internal sealed class FileListTests
{
    [Test]
    public void SourceInUtf16_IsRefusedAndNotLeftOut([Values] Sim sim)
    {
        using var place = new Workplace();
        place.Files.Write("plain.v", "module checks; initial #50 $fatal; endmodule\n");

        var run = place.Run($"iconv -t utf-16 plain.v >checks.v; cosim run --sim {sim} tb.v checks.v").Exits(2);

        Assert.That(run.Errors, Does.Contain("checks.v"));
    }

    [TestCase("+incdir+inc\n+define+A=1+B=2\nrtl/tb.v\n", TestName = "PlusOptions")]
    [TestCase("-I inc -DA=1 -D B=2 rtl/tb.v//top", TestName = "DashOptionsOnOneLine")]
    [TestCase(
        "\uFEFF// sources\r\n-Iinc # here\r\n/* two\r\nlines */\r\n\r\n\t+define+A=1+B=2  \r\nrtl\\tb.v\r\n",
        TestName = "SavedOnWindows")]
    [TestCase("+incdir+$HERE/inc\n+define+A=1+B=2\n\"${HERE}/rtl/tb.v\"", TestName = "VariablesAndQuotes")]
    [TestCase("+incdir+inc \\\r\n  -DA=1 -DB=2 \\\n  rtl/tb.v", TestName = "ContinuedLines")]
    [TestCase("+incdir+inc -DA=1 -DB=2 -F rtl/inner.f", TestName = "NestedList")]
    [TestCase("+incdir+$HERE//inc -DA=1 -DB=2 rtl//tb.v// $UNSET", TestName = "DoubledSlashes")]
    [TestCase("+incdir+gone+inc//headers\n-I gone -DA=1 -DB=2 rtl/tb.v", TestName = "MissingIncludeFolder")]
    [TestCase("-Iinc +define+A=4\\'d1 -DB=\\\"2\\\"-48 rtl/tb.v", TestName = "EscapedQuotes")]
    public void List_AsPeopleWriteIt_CompilesTheSameDesign(string list)
    {
        using var scratch = new Scratch();
        scratch.Write("inc/c.vh", "`define C 3");
        scratch.Write("rtl/inner.f", "tb.v");
        scratch.Write("rtl/tb.v", "`include \"c.vh\"\nmodule tb; initial $display(\"%0d%0d%0d\", `A, `B, `C); endmodule");

        var run = Job.Run([Repository.Cosim, "run", "-f", scratch.Write("files.f", list)], null, $"HERE={scratch.Folder}");

        Assert.That(run.Exits(0).Output, Does.StartWith("123\n"));
    }

    [Test]
    public void Libraries_SupplyOnlyTheModulesThatAreUsed()
    {
        using var scratch = new Scratch();
        scratch.Write("cells/one.cell", "module one; initial $display(\"one\"); endmodule");
        scratch.Write(
            "rest.v",
            "module two; initial #1 $display(\"two\"); endmodule\nmodule spare; initial $display(\"spare\"); endmodule");
        scratch.Write("tb.v", "module tb; one a (); two b (); endmodule");

        var list = scratch.Write("files.f", "-y cells +libext+.cell -v rest.v tb.v");
        var run = Job.Run([Repository.Cosim, "run", "-f", list]);

        Assert.That(run.Exits(0).Output, Does.StartWith("one\ntwo\n"));
    }

    [Test]
    [Category("Slow")]
    public void List_MeansTheSameInVerilator()
    {
        using var scratch = new Scratch();
        scratch.Write("inc/c.vh", "`define C 3");
        scratch.Write("cells/one.cell", "module one; initial $display(\"one\"); endmodule");
        scratch.Write("rest.v", "module two; initial #1 $display(\"two\"); endmodule\nmodule spare; endmodule");
        scratch.Write("rtl/inner.f", "tb.v");
        scratch.Write("rtl/tb.v", """
            `include "c.vh"
            module tb; one a (); two b (); initial #2 begin $display("%0d%0d%0d", `A, `B, `C); $finish; end endmodule
            """);
        var list = scratch.Write("files.f", "+incdir+inc +define+A=1+B=2 -y cells +libext+.cell -v rest.v -F rtl/inner.f");

        Assert.That(new Bench(Sim.Verilator, "-f", list).Run().Exits(0).Output, Does.StartWith("one\ntwo\n123\n"));
    }

    [Test]
    public void EndlessList_IsRefused() =>
        Job.Run([Repository.Cosim, "run", "-f", "/dev/zero"], null, "DOTNET_GCHeapHardLimit=10000000")
            .IsRefused("'/dev/zero' is larger than 16 MB");

    [Test]
    public void ListsThatEachNameTheNextFourTimes_AreRefused()
    {
        using var scratch = new Scratch();
        for (var n = 1; n <= 16; n++)
        {
            scratch.Write($"{n}.f", n == 16 ? "-DA" : string.Concat(Enumerable.Repeat($"-f {n + 1}.f\n", 4)));
        }

        Job.Run([Repository.Cosim, "run", "-f", "1.f"], scratch.Folder, "DOTNET_GCHeapHardLimit=10000000")
            .IsRefused("1.f:1: it leads to more than 10000 file lists");
    }
}
