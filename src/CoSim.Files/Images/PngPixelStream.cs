namespace CoSim.Files;

/// <summary>The packed pixels of a PNG, which any number of its chunks hold between them.</summary>
internal sealed class PngPixelStream(Stream file) : Stream
{
    private readonly IEnumerator<(string Name, ReadOnlyMemory<byte> Data)> pieces = PngChunks.Pieces(file).GetEnumerator();
    private ReadOnlyMemory<byte> rest;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public override int Read(byte[] buffer, int offset, int count)
    {
        while (rest.IsEmpty && pieces.MoveNext())
        {
            rest = pieces.Current is ("IDAT", var data) ? data : default;
        }

        count = Math.Min(count, rest.Length);
        rest[..count].CopyTo(buffer.AsMemory(offset));
        rest = rest[count..];
        return count;
    }

    public override void Flush() => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        pieces.Dispose();
        base.Dispose(disposing);
    }
}
