using System.Buffers;
using CoSim.Core;

namespace CoSim.Files;

/// <summary>Reads <c>$readmemh</c> and <c>$readmemb</c> text, and other spellings that have only one meaning.</summary>
internal sealed class HexReader(Stream file, MemoryShape shape, bool isBinary)
{
    private const byte Unknown = 0x10, Invalid = 0x20;

    private static readonly SearchValues<char> KnownDigits = SearchValues.Create("0123456789abcdefABCDEF");
    private static readonly SearchValues<char> UnknownDigits = SearchValues.Create("xXzZ?_");
    private static readonly SearchValues<char> BinaryDigits = SearchValues.Create("01xXzZ?_");

    /// <summary>What each ASCII character is as a digit.</summary>
    private static readonly byte[] Meanings =
    [
        .. Enumerable.Range(0, 128).Select(code => (char)code).Select(letter =>
            KnownDigits.Contains(letter) ? Convert.ToByte($"{letter}", 16)
            : letter != '_' && UnknownDigits.Contains(letter) ? Unknown
            : Invalid),
    ];

    private readonly HexScanner scanner = HexScanner.Of(file);
    private readonly int digitsOfWord = HexWriter.Digits(shape);
    private readonly uint ones = shape.Ones;
    private bool? usesPrefix;

    public static IEnumerable<PlacedWord> Read(Stream file, MemoryShape shape) => new HexReader(file, shape, false).Words();

    public static IEnumerable<PlacedWord> ReadBits(Stream file, MemoryShape shape) =>
        new HexReader(file, shape, true).Words();

    /// <summary>
    /// A warning if a file that was read as hex may be meant as binary, or else null. The signs are that each word is all
    /// 0s and 1s and longer than hex needs, and that some word has another value as binary.
    /// </summary>
    public static string? Doubt(Stream file, MemoryShape shape)
    {
        string? doubt = null;
        for (var scanner = HexScanner.Of(file); scanner.Next();)
        {
            if (scanner.Token[0] == '@')
            {
                continue;
            }

            if (!LooksLikeBits(scanner.Token, shape))
            {
                return null;
            }

            if (doubt is null && Number(scanner.Token, 4, out _) is { Value: > 1 } word)
            {
                doubt = scanner.Refusal($"was read as 0x{word.Value:X}, but the file looks like $readmemb data. "
                    + "If it is, name it .memb.").Message;
            }
        }

        return doubt;
    }

    private static bool LooksLikeBits(ReadOnlySpan<char> token, MemoryShape shape) =>
        token.Length - token.Count('_') > HexWriter.Digits(shape) && !token.ContainsAnyExcept(BinaryDigits)
        && !StartsWith0x(token);

    private static bool StartsWith0x(ReadOnlySpan<char> token) => token is ['0', 'x' or 'X', _, ..];

    /// <summary>Null if it is not a number. Bits past the 32nd only set <paramref name="overflows"/>.</summary>
    private static Word? Number(ReadOnlySpan<char> digits, int bitsOfDigit, out bool overflows)
    {
        var (value, unknown, reached, count) = (0UL, 0UL, 0UL, 0);
        overflows = false;
        foreach (var digit in digits)
        {
            var meaning = digit < Meanings.Length ? Meanings[digit] : Invalid;
            if (meaning >> bitsOfDigit == 0 || meaning == Unknown)
            {
                value = (value << bitsOfDigit) | (meaning & 0xFu);
                unknown = (unknown << bitsOfDigit) | (meaning == Unknown ? Word.Ones(bitsOfDigit) : 0);
                (reached, count) = (reached | value | unknown, count + 1);
            }
            else if (digit != '_')
            {
                return null;
            }
        }

        overflows = reached > uint.MaxValue;
        return count > 0 ? new((uint)value, (uint)unknown) : null;
    }

    /// <summary>What follows the <c>8'h</c> or <c>'h</c> of a Verilog literal. It is empty for other text.</summary>
    private static ReadOnlySpan<char> AfterBase(ReadOnlySpan<char> token, char letter) =>
        token.TrimStart("0123456789") is ['\'', var given, .. var digits] && char.ToLowerInvariant(given) == letter
            ? digits
            : [];

    private IEnumerable<PlacedWord> Words()
    {
        for (var address = 0; scanner.Next();)
        {
            if (scanner.Token[0] == '@')
            {
                address = Address(scanner.Token[1..]);
                continue;
            }

            var word = isBinary ? Bits(scanner.Token) : Refined(Data(scanner.Token));
            yield return address < shape.Words
                ? new(address++, shape.WordOf(word.Value, word.Unknown))
                : throw scanner.Refusal($"is past the end of the memory, which has {shape.Words} words.");
        }
    }

    private int Address(ReadOnlySpan<char> digits) =>
        Number(StartsWith0x(digits) ? digits[2..] : digits, 4, out var overflows) is not { IsKnown: true } address
            ? throw scanner.Refusal("is not an address. Write hex digits directly after the @.")
        : overflows || address.Value >= shape.Words
            ? throw scanner.Refusal($"is outside the memory. Valid addresses: @0 to @{shape.Words - 1:x}.")
        : (int)address.Value;

    private Word Bits(ReadOnlySpan<char> token) =>
        Number(AfterBase(token, 'b') is { IsEmpty: false } literal ? literal : token, 1, out var overflows) is not { } word
            ? throw scanner.Refusal("is not a word of bits. A title or a comment needs // before it.")
        : overflows || (word.Value | word.Unknown) > ones
            ? throw scanner.Refusal($"does not fit in a word of {shape.Width} bits.")
        : word;

    /// <summary>Nearly every word of a large file is plain digits, so those are tried first.</summary>
    private Word Data(ReadOnlySpan<char> token) =>
        token.Length <= digitsOfWord && !StartsWith0x(token) && Number(token, 4, out _) is { } word && word.Value <= ones
            ? new(word.Value, word.Unknown & ones)
            : Spelled(token);

    private Word Spelled(ReadOnlySpan<char> token)
    {
        var digits = AfterBase(token, 'h') is { IsEmpty: false } literal ? literal : HasPrefix(token) ? token[2..] : token;
        var word = Number(digits, 4, out var overflows) ?? throw scanner.Refusal(token switch
        {
            [':', _, ..] => "looks like Intel HEX, but the file does not begin as that.",
            _ when token.Contains('\0') => "is not text. Raw binary needs the extension .bin, and UTF-16 needs a BOM.",
            _ => "is not a hex word. A title or a comment needs // before it, and an address needs @.",
        });
        var fits = !overflows && word.Value <= ones && word.Unknown <= Word.Ones(4 * digitsOfWord);
        return fits || !digits.ContainsAnyExcept(UnknownDigits)
            ? word with { Unknown = word.Unknown & ones }
            : throw scanner.Refusal($"does not fit in a word of {shape.Width} bits."
                + (LooksLikeBits(token, shape) ? " If the file is $readmemb data, name it .memb." : ""));
    }

    /// <summary>
    /// Whether a leading 0x is a prefix. To <c>$readmemh</c>, 0x5 is three digits with an unknown one in the middle, so
    /// where both fit, the file's other words decide.
    /// </summary>
    private bool HasPrefix(ReadOnlySpan<char> token) =>
        IsAmbiguous(token) ? usesPrefix ??= OtherWordsUsePrefix() : StartsWith0x(token) && token.Length > digitsOfWord;

    private bool IsAmbiguous(ReadOnlySpan<char> token) =>
        StartsWith0x(token) && token.Length <= digitsOfWord && !token[2..].ContainsAnyExcept(KnownDigits);

    private bool OtherWordsUsePrefix()
    {
        var (anyWith, anyWithout) = (false, false);
        for (var other = HexScanner.Of(file); other.Next();)
        {
            if (other.Token[0] != '@' && !IsAmbiguous(other.Token))
            {
                (anyWith, anyWithout) = HasPrefix(other.Token) ? (true, anyWithout) : (anyWith, true);
            }
        }

        var digits = scanner.Token[2..].ToString();
        return anyWith != anyWithout ? anyWith : throw scanner.Refusal(
            $"could have the prefix 0x or an unknown digit. Write {digits} for the one, or 0_x{digits} for the other.");
    }

    /// <summary>Takes the exact bits from a comment like <see cref="HexWriter"/>'s, if the word still agrees.</summary>
    private Word Refined(Word word)
    {
        if (word.IsKnown || scanner.Remark is not { IsEmpty: false } remark
            || Number(AfterBase(remark, 'b'), 1, out var overflows) is not { } exact || overflows)
        {
            return word;
        }

        var inDoubt = exact.Unknown | (exact.Unknown >> 2);
        var digitsInDoubt = ((inDoubt | (inDoubt >> 1)) & 0x1111_1111) * 0xF & ones;
        return word == new Word(exact.Value & ~digitsInDoubt, digitsInDoubt) ? exact : word;
    }
}
