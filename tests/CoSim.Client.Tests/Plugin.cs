using CoSim.Core;
using CsCheck;

namespace CoSim.Client.Tests;

/// <summary>What this assembly offers as a plugin, beside the example SRAM.</summary>
public static class Plugin
{
    /// <summary>Names one of the <see cref="Flaws"/>, which is then offered instead.</summary>
    public const string FlawVariable = "PLUGIN_FLAW";

    public static IEnumerable<Part> Parts => Environment.GetEnvironmentVariable(FlawVariable) is { } flaw
        ? [Flaws.Named(flaw)]
        : [Fuse.Part, Awkward, Bytes.Part, Scratchpad.Part, Responder.Part];

    /// <summary>Copies this assembly and the package that it needs, without their symbols.</summary>
    internal static string CopyTo(Scratch scratch)
    {
        File.Copy(PluginServer.Dll, scratch["plugin.dll"]);
        File.Copy(Path.Combine(AppContext.BaseDirectory, "CsCheck.dll"), scratch["CsCheck.dll"]);
        return scratch["plugin.dll"];
    }

    /// <summary>Its descriptions try to be code, and its pins are named like the arguments of the module's tasks.</summary>
    private static Part Awkward
    {
        get
        {
            var pins = new Pinout();
            pins.Input("address", "one\nendmodule `undefined \u001b[2J", 4);
            pins.Inout("data", "verilator lint_off NO_SUCH_RULE", 4);
            pins.Input("mask", "synthesis translate_off");
            pins.Output("result", @"/* ends in \");
            pins.Input("findings", "a method in C++ ??/");
            return Fuse.Part with
            {
                Name = "awkward",
                Description = "two\r\ninitial $fatal;",
                Pins = pins,
                Rules = [Rule.Contention],
            };
        }
    }
}

/// <summary>Throws when its pin rises. Its one word comes from a package that the server does not have.</summary>
internal sealed class Fuse : Device
{
    private static readonly Pinout Pinout = new();
    private static readonly Pin Blow = Pinout.Input("blow", "throws");

    private Word word = new(Gen.Const(9u).Single());

    public static Part Part { get; } = new()
    {
        Name = "fuse",
        Description = "a test part",
        Pins = Pinout,
        Words = 1,
        WordWidth = 4,
        Rules = [],
        Create = _ => new Fuse(),
    };

    public override void Step(Time now, in Edges edges)
    {
        if (edges.Rose(Blow))
        {
            throw new InvalidOperationException("the fuse blew");
        }
    }

    public override Word Peek(Time now, int address) => word;

    public override void Poke(Time now, int address, Word word) => this.word = word;

    public override string Spoil(Harm harm, Rule rule, Time time) => "";
}
