using System.Text;
using System.Text.Unicode;
using CoSim.Core;

namespace CoSim.Bridge;

/// <summary>A file's name, from the bytes of a Verilog string.</summary>
internal static class FileName
{
    public static string Of(ReadOnlySpan<byte> text)
    {
        var bytes = new List<byte>();
        while (!text.IsEmpty)
        {
            // Icarus 11 leaves a literal's accents, and the zeros that pad a parameter, as octal escapes.
            var isEscape = text is [(byte)'\\', >= (byte)'0' and <= (byte)'3', _, _, ..]
                && !text[2..4].ContainsAnyExceptInRange((byte)'0', (byte)'7');
            bytes.Add(isEscape ? (byte)(((text[1] & 7) << 6) | ((text[2] & 7) << 3) | (text[3] & 7)) : text[0]);
            text = text[(isEscape ? 4 : 1)..];
        }

        byte[] utf8 = [.. bytes.Where(one => one != 0)];
        var name = Encoding.UTF8.GetString(utf8);
        return Utf8.IsValid(utf8) ? name : throw new InputException(
            $"the file name '{name}' is not UTF-8. Icarus garbles a literal with accents as it assigns it to a reg, "
            + "so pass the literal itself, or use a string or $sformat.");
    }
}
