using System.Runtime.CompilerServices;
using CoSim.Core;

namespace CoSim.Devices.Sdram;

/// <summary>The pins of an SDRAM. DQ has a lane, with its own bit of DQM, for each byte.</summary>
internal sealed class SdramPins
{
    /// <summary>A10 asks for auto precharge, or for all banks in a PRECHARGE. So it never carries a column bit.</summary>
    public const uint A10 = 1 << 10;

    private readonly uint[] planesOfLanes;

    public SdramPins(int banks, int rows, int columns, int width)
    {
        var lanes = Math.Max(1, width / 8);
        (RowBits, ColumnBits) = ((uint)rows - 1, Spread((uint)columns - 1));
        var columnPins =
            columns <= A10 ? $"A0-A{int.Log2(columns) - 1}" : $"A0-A9 and A11{(columns > 2 * A10 ? "-A12" : "")}";
        Clk = All.Input("clk", "clock").AlsoCalled("clock", "ck");
        Cke = All.Input("cke", "clock enable");
        Cs = All.Input("cs_n", "chip select");
        Ras = All.Input("ras_n", "command");
        Cas = All.Input("cas_n", "command");
        We = All.Input("we_n", "command");
        Ba = All.Input("ba", "bank address", int.Log2(banks)).AlsoCalled("bs", "bank");
        A = All.Input(
            "a", $"row address, column address on {columnPins}, or mode; A10 is auto precharge, or all banks",
            (int)uint.Log2(RowBits | ColumnBits | A10) + 1).AlsoCalled("addr", "address", "adr");
        Dqm = All.Input("dqm", lanes == 1 ? "data mask" : "data mask of each byte, lowest first", lanes).AlsoCalled("dm");
        Dq = All.Inout("dq", "data", width, lanes).AlsoCalled("io", "data");
        Nop = Ras.Mask | Cas.Mask | We.Mask;
        CommandWires = Cs.Mask | Nop;
        planesOfLanes = new uint[1 << lanes];
        for (var set = 1; set < planesOfLanes.Length; set++)
        {
            planesOfLanes[set] =
                planesOfLanes[set & (set - 1)] | (Word.Ones(width / lanes) << (8 * int.TrailingZeroCount(set)));
        }
    }

    public Pinout All { get; } = new();

    public Pin Clk { get; }

    public Pin Cke { get; }

    public Pin Cs { get; }

    public Pin Ras { get; }

    public Pin Cas { get; }

    public Pin We { get; }

    public Pin Ba { get; }

    public Pin A { get; }

    public Pin Dqm { get; }

    public Pin Dq { get; }

    public ulong CommandWires { get; }

    /// <summary>The command wires that are high in a NO OPERATION.</summary>
    public ulong Nop { get; }

    /// <summary>The wires of <see cref="A"/> that do not tell one command from another.</summary>
    public ulong BesideA10 => A.Mask & ~AddressWires(A10);

    /// <summary>The bits of <see cref="A"/> that carry a row.</summary>
    public uint RowBits { get; }

    /// <summary>The bits of <see cref="A"/> that carry a column.</summary>
    public uint ColumnBits { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ColumnOf(uint address) =>
        (int)(((address & ColumnBits & ~(A10 - 1)) >> 1) | (address & ColumnBits & (A10 - 1)));

    public ulong AddressWires(uint bits) => (ulong)bits << A.Offset;

    /// <summary>The bits of a word that these bits of DQM mask.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint PlanesOf(uint lanes) => planesOfLanes[lanes & (planesOfLanes.Length - 1)];

    /// <summary>
    /// The wires on which a diagram marks a rule's two ends. A set-up time ends at the clock, a hold time starts there,
    /// and any other span has the clock at both ends.
    /// </summary>
    public (ulong From, ulong To) WiresOf(Rule rule)
    {
        ulong Timed(char end) => rule.Aliases.Append(rule.Name).Where(symbol => symbol[^1] == end).Aggregate(
            0UL, (wires, symbol) => wires | symbol[..^1] switch
            {
                "tCM" => CommandWires | Dqm.Mask,
                "tA" => Ba.Mask | A.Mask,
                "tCK" => Cke.Mask,
                "tD" => Dq.Mask,
                _ => 0,
            });
        return (Timed('S') is not 0 and var setUp ? setUp : Clk.Mask, Timed('H') is not 0 and var hold ? hold : Clk.Mask);
    }

    /// <summary>As a message names wires: "RAS_N, A[3:2]".</summary>
    public string Label(ulong wires) => All.Names(wires).ToUpperInvariant();

    private static uint Spread(uint column) => ((column & ~(A10 - 1)) << 1) | (column & (A10 - 1));
}
