using System.Text;
using CoSim.Core;

namespace CoSim.Files;

/// <summary>
/// Writes <c>$readmemh</c> text, one word to a line. That cannot say which bits of a digit are unknown, so a word with
/// such a digit is given again in a comment: <c>3X // 8'b001101xx</c>.
/// </summary>
internal static class HexWriter
{
    public static int Digits(MemoryShape shape) => (shape.Width + 3) / 4;

    public static byte[] Write(Word[] words, MemoryShape shape)
    {
        var text = new StringBuilder();
        Span<char> digits = stackalloc char[Digits(shape)];
        foreach (var word in words)
        {
            Spell(word, shape, digits);

            // The underscore keeps an unknown second digit from looking like the prefix 0x.
            text.Append(digits[0]).Append(digits is ['0', 'x' or 'X', _, ..] ? "_" : "").Append(digits[1..]);
            if (digits.Contains('X'))
            {
                text.Append(" // ").Append(shape.Width).Append("'b");
                for (var bit = 1u << (shape.Width - 1); bit != 0; bit >>= 1)
                {
                    text.Append((word.Unknown & bit) != 0 ? 'x' : (word.Value & bit) != 0 ? '1' : '0');
                }
            }

            text.Append('\n');
        }

        return Encoding.ASCII.GetBytes(text.ToString());
    }

    /// <summary>As in Verilog's <c>%h</c>, a digit is x if all its bits are unknown, and X if only some are.</summary>
    private static void Spell(Word word, MemoryShape shape, Span<char> digits)
    {
        for (var (index, shift) = (digits.Length - 1, 0); index >= 0; index--, shift += 4)
        {
            var unknown = (word.Unknown >> shift) & 0xF;
            digits[index] = unknown == 0 ? "0123456789abcdef"[(int)(word.Value >> shift) & 0xF]
                : unknown == ((shape.Ones >> shift) & 0xF) ? 'x'
                : 'X';
        }
    }
}
