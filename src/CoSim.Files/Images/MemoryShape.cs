using CoSim.Core;

namespace CoSim.Files;

/// <summary>How many words a memory has, how wide they are, and how many make a row.</summary>
internal readonly record struct MemoryShape(int Words, int Width, int Columns)
{
    private const uint StandIns = 0xA5A5_A5A5;

    public int Rows => Words / Columns;

    public int BytesOfWord => (Width + 7) / 8;

    public uint Ones => Word.Ones(Width);

    /// <summary>
    /// Makes a word. Its unknown bits get a pattern that is not all zero, which a bench in a two-state simulator might
    /// expect.
    /// </summary>
    public Word WordOf(uint value, uint unknown) => new(((value & ~unknown) | (StandIns & unknown)) & Ones, unknown & Ones);
}
