using static CoSim.Files.Tests.Images;

namespace CoSim.Files.Tests;

internal sealed class ImageFileTests
{
    private const int Mutations = 4000;

    private static readonly MemoryShape[] Shapes = [Bytes, TenBits];

    [Test]
    public void Dump_LoadsBack_WithWhatItsFormatKeepsOfUnknownBits(
        [Values(".hex", ".bin", ".png")] string extension, [ValueSource(nameof(Shapes))] MemoryShape shape)
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var words = RandomWords(new(seed), shape);

            var loaded = shape.Load(extension, shape.Dump(extension, words));

            var kept = words.Select(word => (Word?)(extension switch
            {
                ".bin" => new(word.Value),
                ".png" when !word.IsKnown => new(0, shape.Ones),
                _ => word,
            }));
            Assert.That(loaded.Shown(), Is.EqualTo(kept.Shown()), $"seed {seed}");
        }
    }

    [Test]
    public void UnknownWord_DoesNotStandInAsZero() => Assert.That(Bytes.Load("xx")[0].Value.Value, Is.Not.Zero);

    [Test]
    public void Binary_IsLowByteFirst_AndMayBeShort()
    {
        Assert.That(TenBits.Load(".bin", [0xFF, 0x03, 0x01, 0x02]).Shown(), Is.EqualTo("3ff 201"));
        Assert.That(TenBits.Dump(".raw", new Word(0x201)), Is.EqualTo((byte[])[1, 2, .. new byte[62]]));
        Assert.That(Refusal(() => TenBits.Load(".bin", [0, 0, 0, 4])), Does.Contain("byte 2: 0x400 is too large"));
        Assert.That(Refusal(() => TenBits.Load(".bin", [0, 0, 0])), Does.Contain("end inside a word"));
        Assert.That(Refusal(() => Bytes.Load(".bin", new byte[33])), Does.Contain("33 bytes, and the memory holds 32"));
    }

    [Test]
    public void FileAtTheSizeLimit_IsRead_AndALargerOneIsNot()
    {
        var file = new byte[ImageFile.MaxBytes + 1];
        "1 //"u8.CopyTo(file);

        Assert.That(Bytes.Load(".hex", file[..^1]).Shown(), Is.EqualTo("1"));
        Assert.That(Refusal(() => Bytes.Load(".hex", file)), Does.Contain("limit of 64 MB"));
    }

    [Test]
    public void TheSizeLimit_GrowsWithALargeMemory()
    {
        var (shape, file) = (new MemoryShape(6 << 20, 16, 512), new byte[(72 << 20) + 1]);
        "1 //"u8.CopyTo(file);

        Assert.That(shape.Load(".hex", file[..^1])[0], Is.EqualTo(new Word(1)));
        Assert.That(Refusal(() => shape.Load(".hex", file)), Does.Contain("limit of 72 MB"));
    }

    [TestCase("absent.hex", "no such file")]
    [TestCase("absent/image.hex", "no such file")]
    [TestCase("folder.hex", "it is a folder")]
    [TestCase("image.jpg", "Valid extensions: .hex, ")]
    public void BadName_IsRefused(string name, string complaint)
    {
        using var scratch = new Scratch();
        Directory.CreateDirectory(scratch["folder.hex"]);

        Assert.That(Refusal(() => new ImageFile(scratch[name], Bytes).Read()), Does.Contain(name).And.Contain(complaint));
    }

    [Test]
    public void MutatedText_GivesWordsOrARefusal([ValueSource(nameof(Shapes))] MemoryShape shape)
    {
        var text = "// title\r\n@4 0x3c, 8'h1_2 /* a */ zz # b\n3X // 8'b001101xx\n@1e ff"u8.ToArray();

        Survives(shape, random => HexReader.Read(Mutated(random, text), shape));
    }

    [Test]
    public void MutatedBinary_GivesWordsOrARefusal() =>
        Survives(TenBits, random => BinaryImage.Read(Mutated(random, new byte[62]), TenBits));

    [Test]
    public void MutatedPng_GivesWordsOrARefusal([ValueSource(nameof(Shapes))] MemoryShape shape)
    {
        var file = shape.Dump(".png", RandomWords(new(1), shape));
        var chunks = PngChunks.Read(file, "IHDR", "PLTE", "tRNS", "sBIT", "IDAT");

        // Most changes get new checksums, or they would reach nothing else.
        Survives(shape, random => PngImage.Read(
            random.Next(8) == 0
                ? Mutated(random, file)
                : PngChunks.Write(
                    [.. chunks.Select(one => (one.Key, random.Next(3) == 0 ? Mutated(random, one.Value) : one.Value))]),
            shape));
    }

    private static Word[] RandomWords(Random random, MemoryShape shape)
    {
        uint Bits() => (uint)random.Next() & shape.Ones;
        uint[] Masks() => [0, 0, 0, shape.Ones, 0xF0, Bits()];
        return [.. Enumerable.Range(0, shape.Words).Select(_ => new Word(Bits(), random.GetItems(Masks(), 1)[0]))];
    }

    private static byte[] Mutated(Random random, byte[] original)
    {
        List<byte> bytes = [.. original];
        for (var edits = random.Next(1, 4); edits > 0; edits--)
        {
            var at = random.Next(bytes.Count + 1);
            var length = Math.Min(random.Next(3), bytes.Count - at);
            bytes.RemoveRange(at, length);
            bytes.InsertRange(at, random.Next(3) switch
            {
                0 => random.GetItems<byte>([0, 1, 2, 3, 4, 6, 8, 16, 0x7F, 0xFF], length),
                1 => random.GetItems("0x_@/*'hb,\r\n"u8, random.Next(4)),
                _ => [(byte)random.Next()],
            });
        }

        return [.. bytes];
    }

    private static void Survives(MemoryShape shape, Func<Random, Word?[]> read)
    {
        var refused = 0;
        for (var seed = 0; seed < Mutations; seed++)
        {
            try
            {
                Assert.That(read(new(seed)).All(word => (word?.Value | word?.Unknown ?? 0) <= shape.Ones), $"seed {seed}");
            }
            catch (InputException refusal)
            {
                Assert.That(refusal.Message.Any(char.IsControl), Is.False, $"seed {seed}");
                refused++;
            }
        }

        Assert.That(refused, Is.InRange(Mutations / 20, Mutations - (Mutations / 20)));
    }
}
