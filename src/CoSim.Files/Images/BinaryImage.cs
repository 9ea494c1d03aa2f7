using System.Buffers.Binary;
using CoSim.Core;

namespace CoSim.Files;

/// <summary>Raw words from address 0, each in as few bytes as hold it, low byte first.</summary>
internal static class BinaryImage
{
    public static IEnumerable<PlacedWord> Read(Stream file, MemoryShape shape)
    {
        var (size, length) = (shape.BytesOfWord, file.Length);
        if (length > shape.Words * size)
        {
            throw new InputException($"it has {length} bytes, and the memory holds {shape.Words * size}.");
        }

        var layout = $"A word has {shape.Width} bits and takes {size} bytes, low byte first.";
        if (length % size != 0)
        {
            throw new InputException($"its {length} bytes end inside a word. {layout}");
        }

        var block = new byte[ISession.BlockWords * size];
        for (var address = 0; address * size < length;)
        {
            var count = (int)Math.Min(block.Length, length - (address * size));
            file.ReadExactly(block, 0, count);
            for (var offset = 0; offset < count; offset += size, address++)
            {
                var value = 0u;
                for (var index = 0; index < size; index++)
                {
                    value |= (uint)block[offset + index] << (8 * index);
                }

                yield return value <= shape.Ones
                    ? new(address, new(value))
                    : throw new InputException($"byte {address * size}: 0x{value:X} is too large. {layout}");
            }
        }
    }

    /// <summary>
    /// An unknown bit is written as the wrong value that a two-state simulator shows, so corrupted data never compares
    /// equal to the good data.
    /// </summary>
    public static void Write(Stream file, IEnumerable<Word> words, MemoryShape shape)
    {
        var (size, output) = (shape.BytesOfWord, new BlockWriter(file));
        foreach (var word in words)
        {
            BinaryPrimitives.WriteUInt32LittleEndian(output.Room, word.Value);
            output.Advance(size);
        }

        output.Flush();
    }
}
