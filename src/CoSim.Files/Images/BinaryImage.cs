using CoSim.Core;

namespace CoSim.Files;

/// <summary>Raw words from address 0, each in as few bytes as hold it, low byte first.</summary>
internal static class BinaryImage
{
    public static Word?[] Read(byte[] file, MemoryShape shape)
    {
        var size = BytesOfWord(shape);
        if (file.Length > shape.Words * size)
        {
            throw new InputException($"it has {file.Length} bytes, and the memory holds {shape.Words * size}.");
        }

        var layout = $"A word has {shape.Width} bits and takes {size} bytes, low byte first.";
        if (file.Length % size != 0)
        {
            throw new InputException($"its {file.Length} bytes end inside a word. {layout}");
        }

        var words = new Word?[shape.Words];
        for (var offset = 0; offset < file.Length; offset += size)
        {
            var value = 0u;
            for (var index = 0; index < size; index++)
            {
                value |= (uint)file[offset + index] << (8 * index);
            }

            words[offset / size] = value <= shape.Ones
                ? new Word(value)
                : throw new InputException($"byte {offset}: 0x{value:X} is too large. {layout}");
        }

        return words;
    }

    /// <summary>An unknown bit is written as its stand-in, so spoiled data never compares equal to the good data.</summary>
    public static byte[] Write(Word[] words, MemoryShape shape)
    {
        var size = BytesOfWord(shape);
        var file = new byte[words.Length * size];
        for (var offset = 0; offset < file.Length; offset++)
        {
            file[offset] = (byte)(words[offset / size].Value >> (8 * (offset % size)));
        }

        return file;
    }

    private static int BytesOfWord(MemoryShape shape) => (shape.Width + 7) / 8;
}
