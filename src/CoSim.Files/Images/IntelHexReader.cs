using CoSim.Core;

namespace CoSim.Files;

/// <summary>
/// Reads Intel HEX. A linker's addresses count bytes, and a word has its low byte first, as in a binary image. Quartus's
/// addresses count words, with the high byte first. The file does not say which it uses, so that is worked out from the
/// addresses of its records.
/// </summary>
internal static class IntelHexReader
{
    private const int MaxSplitWords = 1 << 16;

    public static bool IsIn(Stream file) => HexScanner.Of(file) is var scanner && scanner.Next() && scanner.Token[0] == ':';

    public static IEnumerable<PlacedWord> Read(Stream file, MemoryShape shape) =>
        CountsWords(file, shape) ? ByWords(file, shape) : ByBytes(file, shape);

    public static IEnumerable<PlacedWord> ByBytes(Stream file, MemoryShape shape)
    {
        var (size, split) = (shape.BytesOfWord, new Dictionary<int, Word>());
        foreach (var record in IntelHexRecord.In(file))
        {
            if (record.Address + record.Data.Length > (long)shape.Words * size)
            {
                throw record.Refusal(
                    $"byte 0x{Math.Max(record.Address, (long)shape.Words * size):X} is outside the memory, which has "
                    + $"0x{(long)shape.Words * size:X} bytes. `objcopy --change-addresses` can move the data.");
            }

            for (var index = 0; index < record.Data.Length;)
            {
                var (address, lane) = ((int)((record.Address + index) / size), (int)((record.Address + index) % size));
                var word = split.Remove(address, out var begun) ? begun : new(0, shape.Ones);
                for (; lane < size && index < record.Data.Length; lane++, index++)
                {
                    word = word.With(0xFFu << (8 * lane), new((uint)record.Data.Span[index] << (8 * lane)));
                }

                if (Fitted(record, word.Value, shape).IsKnown && word.IsKnown)
                {
                    yield return new(address, word);
                }
                else if (!split.TryAdd(address, word) || split.Count > MaxSplitWords)
                {
                    throw record.Refusal($"more than {MaxSplitWords} words have only some of their bytes.");
                }
            }
        }

        foreach (var (address, word) in split)
        {
            yield return new(address, shape.WordOf(word.Value, word.Unknown));
        }
    }

    private static IEnumerable<PlacedWord> ByWords(Stream file, MemoryShape shape)
    {
        var size = shape.BytesOfWord;
        foreach (var record in IntelHexRecord.In(file))
        {
            if (record.Data.Length % size != 0)
            {
                throw record.Refusal($"the addresses count words, but this record ends inside a word of {size} bytes.");
            }

            for (var (index, address) = (0, record.Address); index < record.Data.Length; address++)
            {
                var value = 0u;
                for (var end = index + size; index < end; index++)
                {
                    value = (value << 8) | record.Data.Span[index];
                }

                yield return address < shape.Words
                    ? new((int)address, Fitted(record, value, shape))
                    : throw record.Refusal($"word 0x{address:X} is outside the memory, which has {shape.Words} words.");
            }
        }
    }

    private static Word Fitted(IntelHexRecord record, uint value, MemoryShape shape) => value <= shape.Ones
        ? new(value)
        : throw record.Refusal($"0x{value:X} does not fit in a word of {shape.Width} bits.");

    /// <summary>
    /// Records that would overlap as bytes show that the addresses count words. A record of several words that ends at the
    /// byte where the next begins shows that they count bytes.
    /// </summary>
    private static bool CountsWords(Stream file, MemoryShape shape)
    {
        var (size, wordsAt, bytesAt) = (shape.BytesOfWord, 0L, 0L);
        IntelHexRecord? before = null;
        foreach (var record in IntelHexRecord.In(file))
        {
            var (step, length) = before is not { } last ? (0, 0)
                : (Math.Abs(record.Address - last.Address), (record.Address > last.Address ? last : record).Data.Length);
            if (step > 0 && step * size < length)
            {
                throw record.Refusal($"this record overlaps the one before. If Quartus wrote the file, its words have "
                    + $"{8 * length / step} bits, and the chip's have {shape.Width}.");
            }

            wordsAt = wordsAt == 0 && step > 0 && step < length ? record.Line : wordsAt;
            bytesAt = bytesAt == 0 && step == length && length > size ? record.Line : bytesAt;
            before = record;
        }

        if (size == 1 || before is null || (wordsAt > 0) != (bytesAt > 0))
        {
            return wordsAt > 0;
        }

        var why = wordsAt > 0
            ? $"Line {wordsAt} follows on in words, and line {bytesAt} in bytes."
            : "No two of its records overlap as bytes, and no record of several words ends where the next begins.";
        throw new InputException(
            $"its addresses could count bytes, as a linker's do, or words of {size} bytes, as Quartus's do. {why} "
            + "Name a linker's file .ihex, or save Quartus's as .mif.");
    }
}
