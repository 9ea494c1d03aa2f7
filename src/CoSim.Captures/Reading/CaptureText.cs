using System.Runtime.CompilerServices;
using System.Text;
using CoSim.Core;

namespace CoSim.Captures;

/// <summary>
/// The words and lines of a capture, read a block of whole lines at a time. A span lasts until the next read.
/// </summary>
internal sealed class CaptureText(CaptureSource source)
{
    public const int MaxLineLength = 16 << 20;

    private const int QuotedLength = 40;

    private byte[] buffer = new byte[256 << 10];
    private int position;
    private int start;
    private int end;
    private int filled;
    private long linesBefore;
    private bool? endsLinesWithCr;

    /// <summary>What is being read is the file's last line, and it has no line end.</summary>
    public bool IsInUnendedLine { get; private set; }

    public bool IsTruncated => source.IsTruncated;

    /// <summary>As much of what comes next as has been fetched.</summary>
    public ReadOnlySpan<byte> Ahead => buffer.AsSpan(position, end - position);

    /// <summary>The line of the last word or line that was read, from 1.</summary>
    public long LineNumber => linesBefore + buffer.AsSpan(0, start).Count((byte)'\n') + 1;

    /// <summary>A user's text as a message shows it.</summary>
    public static string Quote(ReadOnlySpan<byte> text) =>
        text.Length > QuotedLength ? $"{Quote(text[..QuotedLength])}..." : $"'{Encoding.UTF8.GetString(text)}'";

    public InputException Malformed(string what, long? line = null) => new($"{source.Name}:{line ?? LineNumber}: {what}");

    /// <summary><paramref name="what"/> comes after the file's name.</summary>
    public InputException Refused(string what) => new($"{source.Name} {what}");

    /// <summary>Fetches the whole lines in about so many bytes of what comes next, and leaves them to be read.</summary>
    public ReadOnlySpan<byte> LookAhead(int length)
    {
        while (filled - position < length && filled < MaxLineLength && !source.IsAtEnd)
        {
            Fill();
        }

        return Ahead;
    }

    /// <summary>Empty at the end of the file.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<byte> Word()
    {
        var word = WordInBlock();
        while (word.IsEmpty && NextBlock())
        {
            word = WordInBlock();
        }

        return word;
    }

    /// <summary>Like <see cref="Word"/>, but it keeps earlier spans alive, and is empty at the end of a block too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<byte> WordInBlock()
    {
        var at = position;
        var bytes = buffer.AsSpan(0, end);
        while ((uint)at < (uint)bytes.Length && bytes[at] <= ' ')
        {
            at++;
        }

        var from = at;
        while ((uint)at < (uint)bytes.Length && bytes[at] > ' ')
        {
            at++;
        }

        (start, position) = (at > from ? from : start, at);
        return bytes[from..at];
    }

    public bool TryLine(out ReadOnlySpan<byte> line)
    {
        if (position == end && !NextBlock())
        {
            line = default;
            return false;
        }

        var rest = buffer.AsSpan(position, end - position);
        var length = rest.IndexOf((byte)'\n') + 1 is > 0 and var ended ? ended : rest.Length;
        (start, position) = (position, position + length);
        line = rest[..length].TrimEnd("\r\n"u8);
        return true;
    }

    /// <summary>Steps back, so that the last word or line is read again.</summary>
    public void Unread() => position = start;

    private bool NextBlock()
    {
        if (source.IsAtEnd && end == filled)
        {
            return false;
        }

        var lines = buffer.AsSpan(0, end).Count((byte)'\n');
        buffer.AsSpan(end, filled - end).CopyTo(buffer);
        (linesBefore, filled, start, position, end) = (linesBefore + lines, filled - end, 0, 0, 0);
        while (end == 0 && !source.IsAtEnd)
        {
            Fill();
        }

        IsInUnendedLine = end == 0 && filled > 0;
        end = IsInUnendedLine ? filled : end;
        linesBefore -= end == 0 && linesBefore > 0 ? 1 : 0;
        return end > 0;
    }

    private void Fill()
    {
        if (filled == buffer.Length)
        {
            Array.Resize(ref buffer, filled < MaxLineLength
                ? 2 * filled
                : throw Malformed($"the line is longer than the limit of {MaxLineLength >> 20} MB."));
        }

        var from = filled;
        filled += source.Read(buffer, filled, buffer.Length - filled);
        var all = buffer.AsSpan(0, filled);
        if (endsLinesWithCr is null && all.IndexOfAny("\r\n"u8) is >= 0 and var first && first + 2 < filled)
        {
            (endsLinesWithCr, from) = (!all.Slice(first, 3).Contains((byte)'\n'), 0);
        }

        if (endsLinesWithCr == true)
        {
            all[from..].Replace((byte)'\r', (byte)'\n');
        }

        end = all[from..].LastIndexOf((byte)'\n') is >= 0 and var last ? from + last + 1 : end;
    }
}
