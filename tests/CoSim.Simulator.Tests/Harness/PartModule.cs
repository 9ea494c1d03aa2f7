using System.Text.RegularExpressions;

namespace CoSim.Simulator.Tests;

/// <summary>A part's module in <c>hdl/parts</c>, for the tests that cover every part.</summary>
internal sealed record PartModule(string Name)
{
    public static IEnumerable<PartModule> All => Names().Select(name => new PartModule(name));

    public IEnumerable<Port> Ports => Regex.Matches(Text, @"(?m)^ +(input|output|inout) +wire +(?:\[(\d+):0\] *)?(\w+)")
        .Select(port => new Port(port.Groups[3].Value, port.Groups[1].Value == "input", Top(port.Groups[2]) + 1));

    private string Text => File.ReadAllText(Repository.File($"hdl/parts/{Name}.v"));

    public static IEnumerable<string> Names() =>
        Directory.GetFiles(Repository.File("hdl/parts")).Select(Path.GetFileNameWithoutExtension).Order();

    /// <summary>How many equal pieces of an output turn on and off by themselves.</summary>
    public int Lanes(Port port) => Regex.Count(Text, $@"assign {port.Name}\b\S* = cosim_driven");

    private static int Top(Group range) => range.Success ? int.Parse(range.Value) : 0;

    internal sealed record Port(string Name, bool IsInput, int Width);
}
