using System.Text.RegularExpressions;
using CoSim.Core;
using CoSim.Devices.Dram;

namespace CoSim.Devices;

/// <summary>Writes the first bench of a DRAM or a video RAM from its pins and figures. The bench joins all lanes.</summary>
internal sealed partial class DramStarter
{
    private const int LeastPauseNs = 200_000;
    private const int LeastCycles = 8;

    /// <summary>Verilator 5.006 wraps a delay of more than 4.29 ms.</summary>
    private const int LongestDelayNs = 4_000_000;

    private readonly Part part;
    private readonly Datasheet sheet;
    private readonly Figures figures;
    private readonly long stretch;
    private readonly int width, addressBits, rows;
    private readonly bool hasSerialPort;

    /// <summary>Null if the part has none.</summary>
    private readonly string? outputEnable;

    private DramStarter(Part part, Datasheet sheet, Figures figures)
    {
        (this.part, this.sheet, this.figures) = (part, sheet, figures);
        (width, addressBits, rows) = (part.WordWidth, Find("a")!.Width, part.Words / part.Columns);
        hasSerialPort = Find("sc") is not null;
        outputEnable = (Find("dt_oe_n") ?? Find("oe_n"))?.Name;
        stretch = BenchPace.Stretch(Figure);
    }

    [GeneratedRegex("^[lu]?(?<net>cas|we)[lu0-9]?_n$")]
    private static partial Regex LaneStrobe { get; }

    private bool HasCbr => sheet.Flag("cbr", fallback: true);

    private string Row => Literal(addressBits, 0x12 % rows);

    /// <summary>A word that differs from column to column.</summary>
    private string Word => $"{Literal(width, width < 8 ? 0xA : 0xA5A5_A5A0)} + column[{width - 1}:0]";

    private string Column => $"column[{addressBits - 1}:0]";

    private int Words => Math.Min(part.Columns, hasSerialPort ? 4 : 8);

    public static string Bench(Part part, Datasheet sheet, Figures figures) => new DramStarter(part, sheet, figures).Text();

    private static string Literal(int bits, long value) =>
        $"{bits}'h{(value & ((1L << bits) - 1)).ToString($"X{(bits + 3) / 4}", provider: null)}";

    private static string Range(int bits) => $"[{bits - 1}:0]";

    private string Text() => $$"""
        // A first bench for the {{part.Name}}. It writes a few words, and reads them back{{Serial(" on both ports")}}.
        // The tasks stand in for your controller. `cosim parts {{part.Name}}` lists the pins, options and rules.
        `timescale 1ns / 1ps
        module tb;
        {{Suggestion()}}  localparam PRECHARGE_NS = {{120 * stretch}};

        {{Nets()}}

        {{Instance()}}

        {{RamTasks()}}
        {{Serial(SerialTasks())}}
        {{Refresh()}}

        {{Test()}}
        endmodule

        """;

    private string Suggestion() => Limit("tRP", Bound.Min) is { Ps: > 2000 } least
        ? $"  // Make this {(least.Nanoseconds > 30 ? 30 : (int)least.Nanoseconds / 2)} to see a violation.\n"
        : "";

    private string Nets()
    {
        var strobes = $"  reg {string.Join(", ", Strobes().Select(strobe => $"{strobe} = 1"))}{Serial(", sc = 0")}";
        var address = $"  reg {Range(addressBits)} a = 0;";
        return Find("dq") is null
            ? $"{strobes};\n{address}\n  reg {Range(width)} d = 0;\n  wire {Range(width)} q;"
            : $"""
                {strobes}, dq_drive = 0;
                {address}
                  reg {Range(width)} dq_out = 0;
                  wire {Range(width)} dq = dq_drive ? dq_out : {width}'bz;{Serial($"\n  wire {Range(width)} sdq;")}
                """;
    }

    private string Instance()
    {
        var grade = part.Grades.Count > 0 ? part.GradeNames[^1] : $"\"{part.GradeNames[^1]}\"";
        var lines = part.Pins.Select(pin => $".{pin.Name}({Net(pin)})").Chunk(6).Select(line => string.Join(", ", line));
        return $"""
              {part.Name} #(.GRADE({grade}), .OPTIONS("")) {(hasSerialPort ? "vram" : "dram")} (
                  {string.Join(",\n      ", lines)});
            """;
    }

    private string RamTasks()
    {
        var isCommon = Find("dq") is not null;
        var (address, ones) = ($"input {Range(addressBits)}", new string('1', Strobes().Length));
        var idle = isCommon ? $", dq_drive}} = {ones.Length + 1}'b{ones}0" : $"}} = {ones.Length}'b{ones}";
        return $$"""
              task open({{address}} row, {{address}} column);
                begin
                  a = row;
                  #(PRECHARGE_NS) ras_n = 0;
                  {{Wait(40)}} a = column;
                end
              endtask

              task close;
                {{{string.Join(", ", Strobes())}}{{idle}};
              endtask

              task write({{address}} row, {{address}} column, input {{Range(width)}} word);
                begin
                  open(row, column);
                  {{(isCommon ? "{we_n, dq_drive, dq_out} = {2'b01, word}" : "{we_n, d} = {1'b0, word}")}};
                  {{Wait(20)}} cas_n = 0;
                  {{Wait(120)}} close;
                end
              endtask

              task read({{address}} row, {{address}} column, output {{Range(width)}} word);
                begin
                  open(row, column);
                  {{Wait(20)}} {{(outputEnable is null ? "cas_n = 0" : $"{{cas_n, {outputEnable}}} = 2'b00")}};
                  {{Wait(120)}} word = {{(isCommon ? "dq" : "q")}};
                  close;
                end
              endtask
            """;
    }

    private string SerialTasks() => $"""

          // Copies a row to the serial register, where SC will start at the column.
          task transfer(input {Range(addressBits)} row, input {Range(addressBits)} column);
            begin
              {Wait(60)} dt_oe_n = 0;
              open(row, column);
              {Wait(20)} cas_n = 0;
              {Wait(100)} dt_oe_n = 1;
              {Wait(40)} close;
            end
          endtask

          task shift(output {Range(width)} word);
            begin
              {Wait(50)} sc = 1;
              {Wait(70)} sc = 0;
              word = sdq;
            end
          endtask

        """;

    private string Refresh()
    {
        var cycles = sheet.Number("refresh_cycles", 1, int.MaxValue, rows);
        var duty = Limit("tREF", Bound.Max) is { } period
            ? $" A longer bench needs {cycles} of these every {period.Nanoseconds / 1_000_000:0.######} ms."
            : "";
        return HasCbr
            ? $"""
                  // CAS before RAS.{duty}
                  task refresh;
                    begin
                      {Wait(60)} cas_n = 0;
                      {Wait(60)} ras_n = 0;
                      {Wait(180)} close;
                    end
                  endtask
                """
            : $"""
                  // RAS only, of one row after another.{duty}
                  reg {Range(addressBits)} next_row = 0;
                  task refresh;
                    begin
                      open(next_row, next_row);
                      next_row = next_row + 1'b1;
                      {Wait(140)} close;
                    end
                  endtask
                """;
    }

    private string Test()
    {
        var cycles = Math.Max(LeastCycles, sheet.Number("power_up_cycles", 0, int.MaxValue, 0));
        var needed = sheet.Duration("power_up_pause", Time.Zero);
        var pause = Math.Max(LeastPauseNs, (long)Math.Ceiling(needed.Nanoseconds));
        var wait = pause <= LongestDelayNs
            ? $"#{pause:#,0}".Replace(',', '_')
            : $"repeat ({(pause / 1_000_000) + 1}) #1_000_000;";
        var eachColumn = $"for (column = 0; column < {Words}; column = column + 1)";
        var all = hasSerialPort ? 2 * Words : Words;
        string Check(string read) => $"""
                {eachColumn} begin
                  {read};
                  if (word === {Word}) right = right + 1;
                end
            """;
        return $"""
              integer right = 0, column;
              reg {Range(width)} word;
              initial begin
                // The chip's power-up. OPTIONS("power_up=skip") lets a bench leave it out.
                {wait} repeat ({cycles}) refresh;{Serial($"\n    repeat ({cycles}) shift(word);")}

                {eachColumn} write({Row}, {Column}, {Word});
            {Check($"read({Row}, {Column}, word)")}{Serial($"\n    transfer({Row}, 0);\n{Check("shift(word)")}")}

                $display("%0d of {all} words are right.", right);
                if (right != {all}) $fatal(1, "the data came back wrong");
                $finish;
              end
            """;
    }

    private string[] Strobes() =>
        outputEnable is null ? ["ras_n", "cas_n", "we_n"] : ["ras_n", "cas_n", outputEnable, "we_n"];

    private static string Net(Pin pin) => pin.Name switch
    {
        "dsf" or "se_n" => "1'b0",
        "qsf" => "",
        var name => LaneStrobe.Replace(name, "${net}_n"),
    };

    private string Serial(string text) => hasSerialPort ? text : "";

    private string Wait(int ns) => $"#{ns * stretch}";

    private Pin? Find(string name) => part.Pins.FirstOrDefault(pin => pin.Name == name);

    /// <summary>The longest that any grade needs for a limit, or takes for an output.</summary>
    private Time Figure(string symbol) => part.Rules
        .Where(rule => rule.Bound == Bound.Min && Means(rule.Name, symbol)).SelectMany(rule => rule.Limits)
        .Concat(part.Delays.Where(delay => Means(delay.Symbol, symbol)).SelectMany(delay => delay.Times))
        .DefaultIfEmpty().Max();

    /// <summary>A limit of the slowest grade.</summary>
    private Time? Limit(string symbol, Bound bound) =>
        part.Rules.FirstOrDefault(rule => rule.Bound == bound && Means(rule.Name, symbol))?.Limits is [.., var last]
            ? last
            : null;

    private bool Means(string makers, string familys) => sheet.Timing.Any(row =>
        row.Symbol.Equals(makers, StringComparison.OrdinalIgnoreCase) && figures.NameOf(row) == familys);
}
