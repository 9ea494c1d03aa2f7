using CoSim.Core;

namespace CoSim.Files;

/// <summary>A word that a file gives, and where it goes.</summary>
internal readonly record struct PlacedWord(int Address, Word Word);

/// <summary>
/// A file that holds a memory's contents. Its extension picks the format. Neither the file nor its words are ever held
/// whole, so they can be many times the size of the chip's own storage.
/// </summary>
internal sealed class ImageFile(string path, MemoryShape shape)
{
    private const int LeastLimit = 64 << 20, PipeLimit = 1 << 30;

    /// <summary>More than the longest line of a text dump.</summary>
    private const long BytesForWord = 64;

    private static readonly Format[] Formats =
    [
        new([".hex", ".mem", ".memh", ".vmem", ".dat", ".txt"], ReadText, HexWriter.Write, HexReader.Doubt),
        new([".bin", ".raw"], BinaryImage.Read, BinaryImage.Write),
        new([".png"], PngImage.Read, PngImage.Write),
        new([".memb"], HexReader.ReadBits),
        new([".ihex", ".ihx"], IntelHexReader.ByBytes),
        new([".mif"], MifReader.Read),
        new([".coe"], CoeReader.Read),
    ];

    private readonly Format format =
        Array.Find(Formats, one => one.Extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase))
        ?? throw new InputException($"cannot tell the format of the image '{path}'. "
            + $"Valid extensions: {string.Join(", ", Formats.SelectMany(one => one.Extensions))}.");

    public delegate void Store(int address, ReadOnlySpan<Word> words);

    /// <summary>
    /// Checks the whole file. Then it reads it again, and stores each run of neighbouring words. Returns a warning if the
    /// file may have been meant otherwise.
    /// </summary>
    public string? Read(Store store)
    {
        try
        {
            using var file = Open();
            var total = format.Read(file, shape).LongCount();
            if (total == 0)
            {
                throw new InputException("it holds no words.");
            }

            file.Position = 0;
            var (run, first, count) = (new Word[ISession.BlockWords], 0, 0);
            foreach (var (address, word) in format.Read(file, shape))
            {
                if (count > 0 && (address != first + count || count == run.Length))
                {
                    store(first, run.AsSpan(0, count));
                    count = 0;
                }

                (first, run[count]) = (address - count, word);
                count++;
            }

            store(first, run.AsSpan(0, count));
            return format.Doubt?.Invoke(file, shape) is { } doubt ? $"in '{path}', {doubt}" : null;
        }
        catch (Exception failure) when (failure is InputException || FileFailure.Is(failure))
        {
            throw new InputException($"cannot load '{path}': {Cause(failure)}");
        }
    }

    /// <summary>It may go through <paramref name="words"/> twice.</summary>
    public void Write(IEnumerable<Word> words)
    {
        var write = format.Write ?? throw new InputException(
            $"cannot dump to '{path}': that format can only be loaded. Valid extensions: "
            + $"{string.Join(", ", Formats.Where(one => one.Write is not null).SelectMany(one => one.Extensions))}.");
        AtomicFile.Write(path, words, (file, all) => write(file, all, shape));
    }

    private static IEnumerable<PlacedWord> ReadText(Stream file, MemoryShape shape) =>
        IntelHexReader.IsIn(file) ? IntelHexReader.Read(file, shape) : HexReader.Read(file, shape);

    private static InputException TooLarge(long limit) => new($"it is larger than the limit of {limit >> 20} MB.");

    /// <summary>A simulator may run in another folder than the user expects.</summary>
    private string Cause(Exception failure) => FileFailure.Reading(path, failure) switch
    {
        _ when failure is InputException => failure.Message,
        FileFailure.Missing when !Path.IsPathRooted(path) => $"{FileFailure.Missing} in {Environment.CurrentDirectory}.",
        var cause => $"{cause}.",
    };

    /// <summary>A pipe cannot be read twice, so it is kept in memory.</summary>
    private Stream Open()
    {
        var limit = Math.Max(LeastLimit, shape.Words * BytesForWord);
        if (SpecialFile.IsAt(path))
        {
            limit = Math.Min(limit, PipeLimit);
            return BoundedFile.Read(path, (int)limit) ?? throw TooLarge(limit);
        }

        var file = File.OpenRead(UserPath.Followed(path));
        if (file.Length > limit)
        {
            file.Dispose();
            throw TooLarge(limit);
        }

        return file;
    }

    private sealed record Format(
        string[] Extensions, Func<Stream, MemoryShape, IEnumerable<PlacedWord>> Read,
        Action<Stream, IEnumerable<Word>, MemoryShape>? Write = null, Func<Stream, MemoryShape, string?>? Doubt = null);
}
