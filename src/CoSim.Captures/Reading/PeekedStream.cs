namespace CoSim.Captures;

/// <summary>A file or a pipe whose first bytes can be looked at before they are read.</summary>
internal sealed class PeekedStream : Stream
{
    private const int HeadLength = 16;

    private readonly Stream source;
    private readonly CancellationToken interrupt;
    private readonly byte[] head = new byte[HeadLength];
    private readonly int headLength;
    private long position;

    public PeekedStream(Stream source, CancellationToken interrupt)
    {
        (this.source, this.interrupt) = (source, interrupt);
        while (headLength < HeadLength && !IsAtEnd)
        {
            headLength += ReadSource(head, headLength, HeadLength - headLength);
        }
    }

    public ReadOnlySpan<byte> Head => head.AsSpan(0, headLength);

    public bool IsAtEnd { get; private set; }

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => position; set => throw new NotSupportedException(); }

    public override int Read(byte[] buffer, int offset, int count)
    {
        var read = (int)Math.Min(count, headLength - position);
        if (read > 0)
        {
            Array.Copy(head, position, buffer, offset, read);
        }
        else
        {
            read = IsAtEnd || count == 0 ? 0 : ReadSource(buffer, offset, count);
        }

        position += read;
        return read;
    }

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    /// <summary>A read of a silent pipe cannot be cancelled, so it is left behind on another thread.</summary>
    private int ReadSource(byte[] buffer, int offset, int count)
    {
        interrupt.ThrowIfCancellationRequested();
        var read = source.CanSeek || source is PeekedStream || !interrupt.CanBeCanceled
            ? source.Read(buffer, offset, count)
            : Task.Run(() => source.Read(buffer, offset, count)).WaitAsync(interrupt).GetAwaiter().GetResult();
        IsAtEnd = read == 0;
        return read;
    }
}
