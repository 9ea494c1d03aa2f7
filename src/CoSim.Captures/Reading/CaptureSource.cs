using System.IO.Compression;
using System.Text;
using CoSim.Core;

namespace CoSim.Captures;

/// <summary>The bytes of a capture as UTF-8, whatever it was packed or saved as. It never seeks, so a pipe works.</summary>
internal sealed class CaptureSource
{
    private readonly PeekedStream file;
    private readonly Stream text;

    public CaptureSource(string name, Stream stream, CancellationToken interrupt = default)
    {
        (Name, file) = (name, new(stream, interrupt));
        var unpacked = file;
        try
        {
            unpacked = file.Head is [0x1F, 0x8B, ..] ? new(new GZipStream(file, CompressionMode.Decompress), default) : file;
        }
        catch (InvalidDataException)
        {
            throw Damaged();
        }

        text = AdviceOn(unpacked.Head) is { } advice ? throw new InputException($"{name} {advice}") : Decoded(unpacked);
    }

    public string Name { get; }

    /// <summary>How much of the file has been read, before unpacking.</summary>
    public long Position => file.Position;

    public bool IsAtEnd { get; private set; }

    /// <summary>The gzip data stopped short. .NET tells only where <c>UseStrictValidation</c> is set.</summary>
    public bool IsTruncated { get; private set; }

    public int Read(byte[] buffer, int offset, int count)
    {
        try
        {
            var read = text.Read(buffer, offset, count);
            IsAtEnd = read == 0;
            return read;
        }
        catch (InvalidDataException)
        {
            IsAtEnd = IsTruncated = file.IsAtEnd ? true : throw Damaged();
            return 0;
        }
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
        [0, 0, 0, 0, 0, 0, 0, 1, 0x49, ..] or [0xFE, 0, 0, ..] =>
            "is an FST file. Convert it to VCD with GTKWave's tool: fst2vcd FILE | cosim check - --part PART",
        _ when head.StartsWith("PK\x03\x04"u8) =>
            "is a ZIP archive, as a sigrok .sr session is. Convert that with `sigrok-cli -i FILE -O vcd -o capture.vcd`. "
            + "From Saleae Logic or a spreadsheet, export CSV.",
        _ when head.StartsWith("<SALEAE>"u8) => "is a binary export of Saleae Logic. Export the raw data as CSV instead.",
        _ when head.StartsWith("GHDLwave"u8) => "is a GHW file. Run GHDL with --vcd=FILE instead.",
        [0xFD, 0x37, 0x7A, ..] or [0x28, 0xB5, 0x2F, 0xFD, ..] or [0x42, 0x5A, 0x68, _, 0x31, ..] =>
            "is packed with xz, zstd or bzip2. Only gzip is read, so unpack it into a pipe: xzcat FILE | cosim check - ...",
        _ when head.Contains((byte)0) => "is a binary file. Valid formats: VCD and CSV, plain or gzipped.",
        _ => null,
    };

    private InputException Damaged() =>
        new($"{Name}: the gzip data is {(file.IsAtEnd ? "cut off" : "damaged")} near byte {file.Position}.");
}
