using System.IO.Compression;
using System.Text;
using CoSim.Core;

namespace CoSim.Captures;

/// <summary>
/// A capture's file or pipe. It gives the text as UTF-8, whatever its compression or encoding, or else a ZIP archive.
/// </summary>
internal sealed class CaptureSource : IDisposable
{
    /// <summary>An archive or an FST file is read out of order, so one from a pipe is first copied to a file.</summary>
    private const long MaxCopied = 4L << 30;

    private readonly PeekedStream file;
    private readonly Stream text = Stream.Null;
    private readonly FstConverter? converter;
    private FileStream? copy;

    public CaptureSource(string name, Stream stream, CancellationToken interrupt = default)
    {
        (Name, file, Interrupt) = (name, new(stream, interrupt), interrupt);
        Length = stream.CanSeek ? stream.Length : null;
        try
        {
            var isPacked = file.Head is [0x1F, 0x8B, ..];
            var unpacked = isPacked ? new(new GZipStream(file, CompressionMode.Decompress), default) : file;
            var isInPlace = stream.CanSeek && !isPacked;
            if (unpacked.Head.StartsWith("PK\x03\x04"u8))
            {
                Archive = isInPlace ? stream : Copy(unpacked);
            }
            else if (unpacked.Head is [0, 0, 0, 0, 0, 0, 0, 1, 0x49, ..] or [0xFE, 0, 0, ..])
            {
                // A name such as /dev/fd/3 means nothing to another process.
                var path = isInPlace && stream is FileStream own && !own.Name.StartsWith("/dev/", StringComparison.Ordinal)
                    ? own.Name
                    : Copy(unpacked).Name;
                converter = new(name, path, () => Position);
                (text, Length) = (file = new(converter.Output, interrupt), null);
            }
            else
            {
                text = AdviceOn(unpacked.Head) is { } advice
                    ? throw new InputException($"{name} {advice}")
                    : Decoded(unpacked);
            }
        }
        catch (Exception failure)
        {
            Dispose();
            if (failure is InvalidDataException)
            {
                throw Damaged();
            }

            throw;
        }
    }

    public string Name { get; }

    /// <summary>How much of the file has been read, before unpacking.</summary>
    public long Position => Archive?.Position ?? file.Position;

    /// <summary>Where <see cref="Position"/> will end, if that is known.</summary>
    public long? Length { get; }

    /// <summary>A ZIP archive, which has no text to read.</summary>
    public Stream? Archive { get; }

    public CancellationToken Interrupt { get; }

    public bool IsAtEnd { get; private set; }

    /// <summary>The gzip data stopped short. .NET tells only where <c>UseStrictValidation</c> is set.</summary>
    public bool IsTruncated { get; private set; }

    public int Read(byte[] buffer, int offset, int count)
    {
        try
        {
            var read = text.Read(buffer, offset, count);
            IsAtEnd = read == 0;
            if (IsAtEnd)
            {
                converter?.CheckExit();
            }

            return read;
        }
        catch (InvalidDataException)
        {
            IsAtEnd = IsTruncated = file.IsAtEnd ? true : throw Damaged();
            return 0;
        }
    }

    public void Dispose()
    {
        converter?.Dispose();
        copy?.Dispose();
    }

    private static Stream Decoded(PeekedStream stream)
    {
        Encoding[] marked = [Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode];
        if (Array.Find(marked, encoding => stream.Head.StartsWith(encoding.Preamble)) is not { } found)
        {
            return stream;
        }

        stream.ReadExactly(new byte[found.Preamble.Length]);
        return found is UTF8Encoding ? stream : Encoding.CreateTranscodingStream(stream, found, Encoding.UTF8);
    }

    private static string? AdviceOn(ReadOnlySpan<byte> head) => head switch
    {
        [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] => null,
        _ when head.StartsWith("<SALEAE>"u8) => "is a binary export of Saleae Logic. Export the raw data as CSV instead.",
        _ when head.StartsWith("GHDLwave"u8) => "is a GHW file. Run GHDL with --vcd=FILE instead.",
        [0xFD, 0x37, 0x7A, ..] or [0x28, 0xB5, 0x2F, 0xFD, ..] or [0x42, 0x5A, 0x68, _, 0x31, ..] =>
            "is packed with xz, zstd or bzip2. Only gzip is read, so unpack it into a pipe: xzcat FILE | cosim check - ...",
        _ when head.Contains((byte)0) =>
            "is a binary file. Valid formats: VCD, CSV, FST and sigrok's .sr, plain or gzipped.",
        _ => null,
    };

    private FileStream Copy(Stream stream)
    {
        try
        {
            copy = new(
                Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.Read, 0, FileOptions.DeleteOnClose);
            var block = new byte[1 << 16];
            while (stream.Read(block, 0, block.Length) is > 0 and var read)
            {
                copy.Write(block, 0, copy.Position + read <= MaxCopied ? read : throw new InputException(
                    $"{Name} is longer than the limit of {MaxCopied >> 30} GB for a pipe. Name the file itself."));
            }

            return copy;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"cannot copy {Name} to a file in {Path.GetTempPath()}: {failure.Message}");
        }
    }

    private InputException Damaged() =>
        new($"{Name}: the gzip data is {(file.IsAtEnd ? "cut off" : "damaged")} near byte {file.Position}.");
}
