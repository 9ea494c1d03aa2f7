namespace CoSim.Simulator.Tests.Captures;

internal static class Checker
{
    /// <summary>Runs <c>cosim check</c> in a scratch folder, with arguments that are separated by spaces.</summary>
    public static Outcome Check(this Scratch scratch, string arguments) =>
        Job.Run([Repository.Cosim, "check", "--report", "check.json", .. arguments.Split(' ')], scratch.Folder)
            with
        { Report = Report.Read(scratch["check.json"]) };

    /// <summary>A shell command, in which <c>$COSIM</c> is the product.</summary>
    public static Outcome Shell(this Scratch scratch, string command) =>
        Job.Run(["bash", "-c", command], scratch.Folder, $"COSIM={Repository.Cosim}");

    /// <summary>A VCD in which RAS is high for 30 ns. Its code is <c>r</c>, and that of an idle CAS is <c>c</c>.</summary>
    public static string ShortPrecharge(string declarations, string more = "") =>
        $"$timescale 1ns $end\n{declarations}\n$enddefinitions $end\n#0 1r 1c\n#100 0r\n#300 1r\n#330 0r\n#600 1r\n{more}";

    public static string Scope(string name, string inside) => $"$scope module {name} $end {inside} $upscope $end ";

    public static string Wire(string code, string name, int width = 1) => $"$var wire {width} {code} {name} $end ";
}
