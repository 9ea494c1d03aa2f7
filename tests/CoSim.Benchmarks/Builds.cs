namespace CoSim.Benchmarks;

/// <summary>Compiles a bench as a user's Makefile would, and gives the command that runs it.</summary>
internal static class Builds
{
    private static readonly string Sources = Repository.File("tests/data/bench");

    public static string Source(string name) => Path.Combine(Sources, name);

    /// <summary>With a Verilog <paramref name="model"/> of the chip, or with none, against CoSim.</summary>
    public static Command Icarus(string bench, string? model = null)
    {
        var program = Name(bench, model);
        var chip = Chip("--iverilog", model);
        new Command(["iverilog", "-g2012", "-s", "tb", $"-I{Sources}", "-o", program, .. chip, Source(bench)]).Run();
        return new(["vvp", .. model is null ? Config("--vvp") : ["-n"], program]);
    }

    public static Command Verilator(string bench, string? model = null)
    {
        var folder = $"{Name(bench, model)}.obj";
        new Command([
            "verilator", "--binary", "-j", "0", "-Wno-fatal", "--top-module", "tb", $"-I{Sources}", "--Mdir", folder,
            .. Chip("--verilator", model), Source(bench),
        ]).Run();
        return new($"{folder}/Vtb");
    }

    /// <summary>Null if cocotb is not on the PATH.</summary>
    public static Command? Cocotb(string bench)
    {
        if (new Command("sh", "-c", "command -v cocotb-config || true").Ask().Length == 0)
        {
            return null;
        }

        static string Ask(params string[] arguments) => new Command(["cocotb-config", .. arguments]).Ask()[0];
        var folder = Repository.File("tests/CoSim.Benchmarks/cocotb");
        var program = Icarus(bench, Path.Combine(folder, "km428c258_socket.v")).Words[^1];
        return new Command("vvp", "-n", "-M", Ask("--lib-dir"), "-m", Ask("--lib-name", "vpi", "icarus"), program).With(
            $"PYTHONPATH={folder}", "PYTHONDONTWRITEBYTECODE=1",
            $"PYGPI_PYTHON_BIN={Ask("--python-bin")}", $"LIBPYTHON_LOC={Ask("--libpython")}",
            "COCOTB_TEST_MODULES=km428c258_model", "COCOTB_TOPLEVEL=tb");
    }

    private static string Name(string bench, string? model) =>
        $"{Path.GetFileNameWithoutExtension(bench)}-{Path.GetFileNameWithoutExtension(model ?? "cosim")}";

    private static string[] Chip(string flag, string? model) =>
        model is null ? Config(flag, "--part", "mt48lc16m16a2") : [Source(model)];

    private static string[] Config(params string[] flags) => new Command([Repository.Cosim, "config", .. flags]).Ask();
}
