using CoSim.Core;

namespace CoSim.Files;

/// <summary>A file that holds a memory's contents. Its extension picks the format.</summary>
internal sealed class ImageFile(string path, MemoryShape shape)
{
    /// <summary>The limit for a small memory. That of a large one has room for a line of hex for each word.</summary>
    public const int MaxBytes = 64 << 20;

    private const int MaxBytesOfWord = 12;

    private static readonly Format[] Formats =
    [
        new([".hex", ".mem", ".memh", ".vmem", ".dat", ".txt"], HexReader.Read, HexWriter.Write),
        new([".bin", ".raw"], BinaryImage.Read, BinaryImage.Write),
        new([".png"], PngImage.Read, PngImage.Write),
    ];

    private readonly Format format =
        Array.Find(Formats, one => one.Extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase))
        ?? throw new InputException($"cannot tell the format of the image '{path}'. "
            + $"Valid extensions: {string.Join(", ", Formats.SelectMany(one => one.Extensions))}.");

    /// <summary>One entry for each address, which is null where the file gives no word.</summary>
    public Word?[] Read()
    {
        try
        {
            var words = format.Read(Contents(), shape);
            return Array.Exists(words, word => word is not null) ? words : throw new InputException("it holds no words.");
        }
        catch (Exception failure) when (failure is InputException || FileFailure.Is(failure))
        {
            throw new InputException($"cannot load '{path}': {Cause(failure)}");
        }
    }

    public void Write(Word[] words) => AtomicFile.Write(path, format.Write(words, shape));

    /// <summary>A simulator may run in another folder than the user expects.</summary>
    private string Cause(Exception failure) => FileFailure.Reading(path, failure) switch
    {
        _ when failure is InputException => failure.Message,
        FileFailure.Missing when !Path.IsPathRooted(path) => $"{FileFailure.Missing} in {Environment.CurrentDirectory}.",
        var cause => $"{cause}.",
    };

    private byte[] Contents()
    {
        var limit = Math.Max(MaxBytes, MaxBytesOfWord * shape.Words);
        return BoundedFile.Read(path, limit)?.ToArray()
            ?? throw new InputException($"it is larger than the limit of {limit >> 20} MB.");
    }

    private sealed record Format(
        string[] Extensions, Func<byte[], MemoryShape, Word?[]> Read, Func<Word[], MemoryShape, byte[]> Write);
}
