namespace CoSim.Core;

/// <summary>What a part or a pin can be called, since the name stands in a generated module.</summary>
[Experimental(Unsettled.Id)]
public static class VerilogName
{
    internal const int MaxLength = 64;

    /// <summary>Those of IEEE 1800-2017, and then the words that Icarus or Verilator add.</summary>
    private const string Keywords = """
        accept_on alias always always_comb always_ff always_latch and assert assign assume automatic before begin bind bins
        binsof bit break buf bufif0 bufif1 byte case casex casez cell chandle checker class clocking cmos config const
        constraint context continue cover covergroup coverpoint cross deassign default defparam design disable dist do edge
        else end endcase endchecker endclass endclocking endconfig endfunction endgenerate endgroup endinterface endmodule
        endpackage endprimitive endprogram endproperty endsequence endspecify endtable endtask enum event eventually expect
        export extends extern final first_match for force foreach forever fork forkjoin function generate genvar global
        highz0 highz1 if iff ifnone ignore_bins illegal_bins implements implies import incdir include initial inout input
        inside instance int integer interconnect interface intersect join join_any join_none large let liblist library local
        localparam logic longint macromodule matches medium modport module nand negedge nettype new nexttime nmos nor
        noshowcancelled not notif0 notif1 null or output package packed parameter pmos posedge primitive priority program
        property protected pull0 pull1 pulldown pullup pulsestyle_ondetect pulsestyle_onevent pure rand randc randcase
        randsequence rcmos real realtime ref reg reject_on release repeat restrict return rnmos rpmos rtran rtranif0
        rtranif1 s_always s_eventually s_nexttime s_until s_until_with scalared sequence shortint shortreal showcancelled
        signed small soft solve specify specparam static string strong strong0 strong1 struct super supply0 supply1
        sync_accept_on sync_reject_on table tagged task this throughout time timeprecision timeunit tran tranif0 tranif1 tri
        tri0 tri1 triand trior trireg type typedef union unique unique0 unsigned until until_with untyped use uwire var
        vectored virtual void wait wait_order wand weak weak0 weak1 while wildcard wire with within wor xnor xor
        bool mailbox process randomize semaphore std wone wreal
        """;

    private const string ModuleMembers =
        "GRADE OPTIONS peek poke peek_known load dump violation_count set_checks cycle violation violations";

    /// <summary>Why the name will not do, or null if it will.</summary>
    public static string? Refusal(string? name) =>
        !IsIdentifier(name) ? $"is no Verilog identifier: use up to {MaxLength} letters, digits and '_', a letter first"
        : Lists(Keywords, name!) ? "is a Verilog keyword"
        : Lists(ModuleMembers, name!) ? "is the name of a task, parameter or marker of the module"
        : name!.StartsWith("cosim", StringComparison.OrdinalIgnoreCase) ? "starts with 'cosim', as the module's own names do"
        : null;

    /// <summary>Whether it is up to 64 letters, digits and underscores, with a letter first.</summary>
    public static bool IsIdentifier(string? name) =>
        name is { Length: > 0 and <= MaxLength } && char.IsAsciiLetter(name[0])
        && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_');

    private static bool Lists(string words, string name) => words.Split(' ', '\r', '\n').Contains(name);
}
