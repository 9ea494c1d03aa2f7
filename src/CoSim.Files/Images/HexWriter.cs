using System.Text.Unicode;
using CoSim.Core;

namespace CoSim.Files;

/// <summary>
/// Writes <c>$readmemh</c> text, one word to a line. That cannot say which bits of a digit are unknown, so a word with
/// such a digit is given again in a comment: <c>3X // 8'b001101xx</c>.
/// </summary>
internal static class HexWriter
{
    public static int Digits(MemoryShape shape) => (shape.Width + 3) / 4;

    public static void Write(Stream file, IEnumerable<Word> words, MemoryShape shape)
    {
        var output = new BlockWriter(file);
        foreach (var word in words)
        {
            output.Advance(WriteLine(word, shape, output.Room));
        }

        output.Flush();
    }

    /// <summary>Returns its length.</summary>
    private static int WriteLine(Word word, MemoryShape shape, Span<byte> line)
    {
        var length = Digits(shape);
        Spell(word, shape, line[..length]);

        // The underscore keeps an unknown second digit from looking like the prefix 0x.
        if (line[..length] is [(byte)'0', (byte)'x' or (byte)'X', _, ..])
        {
            line[1..length++].CopyTo(line[2..]);
            line[1] = (byte)'_';
        }

        if (!word.IsKnown && line[..length].Contains((byte)'X'))
        {
            Utf8.TryWrite(line[length..], $" // {shape.Width}'b", out var written);
            length += written;
            for (var bit = 1u << (shape.Width - 1); bit != 0; bit >>= 1)
            {
                line[length++] = (byte)((word.Unknown & bit) != 0 ? 'x' : (word.Value & bit) != 0 ? '1' : '0');
            }
        }

        line[length] = (byte)'\n';
        return length + 1;
    }

    /// <summary>As in Verilog's <c>%h</c>, a digit is x if all its bits are unknown, and X if only some are.</summary>
    private static void Spell(Word word, MemoryShape shape, Span<byte> digits)
    {
        for (var (index, shift) = (digits.Length - 1, 0); index >= 0; index--, shift += 4)
        {
            var unknown = (word.Unknown >> shift) & 0xF;
            digits[index] = unknown == 0 ? "0123456789abcdef"u8[(int)(word.Value >> shift) & 0xF]
                : unknown == ((shape.Ones >> shift) & 0xF) ? (byte)'x'
                : (byte)'X';
        }
    }
}
