using CoSim.Core;

namespace CoSim.Simulators;

/// <summary>Picks the simulator for a design, and refuses one that would misread its language.</summary>
internal sealed class SimulatorChoice
{
    public SimulatorChoice(string? asked, Design design)
    {
        var files = design.Sources.Concat(design.LibraryFiles).ToLookup(VhdlSources.IsVhdl);
        var (vhdl, other) = (files[true].FirstOrDefault(), files[false].FirstOrDefault());
        var verilog = files[false].FirstOrDefault(file => Path.GetExtension(file).ToLowerInvariant() is ".v" or ".sv");
        var cure = other is null ? "Use --sim ghdl." : $"GHDL can, but only if '{other}' is VHDL too.";
        Name = (asked?.ToLowerInvariant() ?? (other is null ? "ghdl" : "icarus")) switch
        {
            "ghdl" when verilog is not null => throw new InputException(
                $"'{verilog}' is Verilog, and GHDL reads only VHDL. A design cannot mix the two there."),

            // Icarus reads simple VHDL, but turns a failed assertion into mere text.
            "icarus" when new VhdlSources(design.VhdlFiles).FileWithACheck is { } file =>
                throw new InputException(
                    $"'{file}' has a VHDL assertion or error report, and Icarus cannot fail a run for one. {cure}"),
            "verilator" when vhdl is not null => throw new InputException(
                $"'{vhdl}' is VHDL, which Verilator cannot read. {cure}"),
            ("icarus" or "verilator" or "ghdl") and var name => name,
            _ => throw new InputException($"unknown simulator '{asked}'. Valid simulators: icarus, verilator, ghdl."),
        };
    }

    /// <summary>As <c>--sim</c> names it.</summary>
    public string Name { get; }

    public ISimulator For(ChildProcesses processes) => Name switch
    {
        "icarus" => new Icarus(Installation.Find(), processes),
        "verilator" => new Verilator(Installation.Find(), processes),
        _ => new Ghdl(Installation.Find(), processes),
    };
}
