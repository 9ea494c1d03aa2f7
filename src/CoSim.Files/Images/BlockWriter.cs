namespace CoSim.Files;

/// <summary>Gathers the bytes of many words for one write, since a call to a stream costs more than a word does.</summary>
internal sealed class BlockWriter(Stream target)
{
    private const int BlockBytes = 1 << 16, LeastRoom = 64;

    private readonly byte[] block = new byte[BlockBytes + LeastRoom];
    private int length;

    /// <summary>Where the next bytes go. It holds a word in any format.</summary>
    public Span<byte> Room => block.AsSpan(length);

    public void Advance(int count)
    {
        length += count;
        if (length >= BlockBytes)
        {
            Flush();
        }
    }

    public void Flush()
    {
        target.Write(block, 0, length);
        length = 0;
    }
}
