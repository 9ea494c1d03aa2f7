namespace CoSim.Simulator.Tests;

/// <summary>A user's folder with a small bench, in which a test types shell commands.</summary>
internal sealed class Workplace : IDisposable
{
    /// <summary>Two RAS cycles. <c>+fail</c> fails it.</summary>
    public const string Bench = """
        `timescale 1ns/1ps
        module tb;
          reg ras_n = 1;
          km428c258 #(.GRADE(6), .OPTIONS("power_up=skip")) vram (.ras_n(ras_n), .cas_n(1'b1), .dt_oe_n(1'b1),
              .wel_n(1'b1), .weu_n(1'b1), .dsf(1'b0), .a(9'd0), .dq(), .sc(1'b0), .se_n(1'b1), .sdq());
          initial begin
            repeat (4) #200 ras_n = !ras_n;
            /* more */
            if ($test$plusargs("fail")) $fatal(1, "asked to fail");
            #200 $finish;
          end
        endmodule
        """;

    /// <summary>A command for <see cref="WithSmallDisk"/> that uses up what room is left.</summary>
    public const string FillDisk = "cat /dev/zero >disk/filler 2>&- || true";

    public Workplace() => Files.Write("tb.v", Bench);

    public Scratch Files { get; } = new();

    public Job Start(string script) => new(["bash", "-ec", script], Files.Folder, Repository.CosimOnThePath);

    /// <summary>The outcome has the report <c>r.json</c>, if there is one.</summary>
    public Outcome Run(string script)
    {
        using var job = Start(script);
        return job.Wait() with { Report = Report.Read(Files["r.json"]) };
    }

    /// <summary>For the script alone, the folder <c>disk</c> is a file system of 256 kB.</summary>
    public Outcome WithSmallDisk(string script) => Job.Run(
        ["unshare", "-rm", "bash", "-ec", $"mkdir -p disk; mount -t tmpfs -o size=256k x disk\n{script}"],
        Files.Folder,
        Repository.CosimOnThePath);

    public string Read(string name) => File.ReadAllText(Files[name]);

    public void Dispose() => Files.Dispose();
}
