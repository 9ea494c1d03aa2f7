using System.IO.Compression;
using StbImageSharp;
using static CoSim.Files.Tests.Images;

namespace CoSim.Files.Tests;

internal sealed class PngImageTests
{
    [Test]
    public void Dump_IsAGreyPictureToAnotherDecoder()
    {
        Word[] ramp = [.. Enumerable.Range(0, 32).Select(n => new Word(8u * (uint)n))];

        var picture = ImageResult.FromMemory(Bytes.Dump(".png", ramp));

        Assert.That((picture.Width, picture.Height, picture.SourceComp), Is.EqualTo((8, 4, ColorComponents.Grey)));
        Assert.That(picture.Data, Is.EqualTo(Enumerable.Range(0, 32).Select(n => 8 * n)));
    }

    [Test]
    public void Dump_OfTenBits_RunsFromBlackToWhite_AndAnUnknownWordIsTransparent()
    {
        var picture = ImageResult.FromMemory(TenBits.Dump(".png", new(0), new(0x200), new(0x3FF), new(0x3FF, 1)));

        Assert.That(picture.Data[..8], Is.EqualTo(new byte[] { 0, 255, 128, 255, 255, 255, 255, 0 }));
    }

    [TestCase(0, 8, "00 0102 00 0304", "1 2 - - - - - - 3 4")]
    [TestCase(0, 1, "00 80 00 40", "ff 0 - - - - - - 0 ff")]
    [TestCase(0, 4, "00 1F 00 80", "11 ff - - - - - - 88 0")]
    [TestCase(0, 16, "00 1234FFFF 00 00008000", "12 ff - - - - - - 0 80")]
    [TestCase(2, 8, "00 010101020202 00 030303040404", "1 2 - - - - - - 3 4")]
    [TestCase(4, 8, "00 01FF0200 00 038004FF", "1 0/ff - - - - - - 3 4")]
    [TestCase(6, 8, "00 010101FFFF00FF00 00 030303FF040404FF", "1 0/ff - - - - - - 3 4")]
    public void SmallPicture_GoesToTheTopLeftCorner(byte colour, int depth, string lines, string words) =>
        Assert.That(Bytes.Load(".png", Png(new(2, 2, depth, (PngColour)colour), lines)).Shown(), Is.EqualTo(words));

    [TestCase("FF0000 00FF00 0000FF", "", "2 0 1")]
    [TestCase("FFFFFF 101010 808080", "", "80 ff 10")]
    [TestCase("FF00FF 101010 808080", "00", "80 0/ff 10")]
    public void Palette_GivesItsIndices_UnlessItIsAllGrey(string palette, string alphas, string words)
    {
        var file = Png(new(3, 1, 2, PngColour.Palette), "00 84", ("PLTE", Hex(palette)), ("tRNS", Hex(alphas)));

        Assert.That(Bytes.Load(".png", file).Shown(), Is.EqualTo(words));
    }

    [Test]
    public void TransparentGreyLevel_IsUnknown() =>
        Assert.That(
            Bytes.Load(".png", Png(new(2, 1, 8, PngColour.Grey), "00 0708", ("tRNS", [0, 7]))).Shown(),
            Is.EqualTo("0/ff 8"));

    [TestCase(8, "00 0080FF", "0 202 3ff")]
    [TestCase(16, "00 00008020FFFF", "0 200 3ff")]
    [TestCase(16, "00 0000020003FF", "0 200 3ff")]
    [TestCase(16, "00 000000400080", "0 1 2")]
    public void TenBitWords_ComeFromScaledOrPlainSamples(int depth, string lines, string words) =>
        Assert.That(TenBits.Load(".png", Png(new(3, 1, depth, PngColour.Grey), lines)).Shown(), Is.EqualTo(words));

    [Test]
    public void EveryFilterAndInterlacing_ReadAsInAnotherDecoder([Values] bool interlaced, [Values(1, 4, 8, 16)] int depth)
    {
        var random = new Random(depth);
        (int Pixels, int Lines)[] passes =
            interlaced ? [(2, 2), (1, 2), (3, 1), (3, 3), (6, 2), (5, 5), (11, 4)] : [(11, 9)];
        var lines = passes.SelectMany(pass => Enumerable.Repeat(((pass.Pixels * depth) + 7) / 8, pass.Lines))
            .Select((bytes, line) => $"0{line % 5}{random.GetHexString(2 * bytes)}");
        var file = Png(new(11, 9, depth, PngColour.Grey, interlaced), string.Concat(lines));

        var words = new MemoryShape(99, 8, 11).Load(".png", file);

        Assert.That(words.Select(word => word.Value.Value), Is.EqualTo(ImageResult.FromMemory(file).Data));
    }

    [TestCase(9, 4, 0, "00", "the picture is 9 x 4 pixels, and the memory has room for 8 x 4")]
    [TestCase(8, 5, 0, "00", "8 x 5 pixels")]
    [TestCase(int.MaxValue, int.MaxValue, 0, "00", "has room for")]
    [TestCase(0, 1, 0, "00", "header is not valid")]
    [TestCase(2, 1, 2, "00 010101FF0000", "the pixel in row 0, column 1 is not grey")]
    [TestCase(1, 1, 3, "00 00", "palette has no entry 0")]
    [TestCase(1, 1, 0, "05 00", "unknown filter 5")]
    [TestCase(1, 2, 0, "00 00", "cannot all be unpacked")]
    public void BadPicture_IsRefused(int width, int height, byte colour, string lines, string complaint) =>
        Assert.That(
            Refusal(() => Bytes.Load(".png", Png(new(width, height, 8, (PngColour)colour), lines))),
            Does.Contain(complaint));

    [Test]
    public void WordOfOver16Bits_KeepsItsTop16()
    {
        var shape = Bytes with { Width = 32 };

        Assert.That(shape.Load(".png", shape.Dump(".png", new Word(0x1234_5678)))[0], Is.EqualTo(new Word(0x1234_1234)));
    }

    [Test]
    public void DamagedFile_IsRefused()
    {
        var file = Bytes.Dump(".png");

        Assert.That(Refusal(() => Bytes.Load(".png", file[..^1])), Does.Contain("cut off"));
        Assert.That(Refusal(() => Bytes.Load(".png", file[1..])), Does.Contain("not a PNG"));
        file[19] ^= 1;
        Assert.That(Refusal(() => Bytes.Load(".png", file)), Does.Contain("byte 8").And.Contain("checksum"));
    }

    private static byte[] Hex(string text) => Convert.FromHexString(text.Replace(" ", ""));

    /// <summary>Each of the <paramref name="lines"/> starts with its filter.</summary>
    private static byte[] Png(PngRaster raster, string lines, params (string, byte[])[] chunks)
    {
        using var packed = new MemoryStream();
        using (var stream = new ZLibStream(packed, CompressionLevel.Fastest))
        {
            stream.Write(Hex(lines));
        }

        var data = packed.ToArray();
        byte[] header = [.. raster.Header[..^1], raster.IsInterlaced ? (byte)1 : (byte)0];
        return PngChunks.Write([("IHDR", header), .. chunks, ("IDAT", data[..3]), ("IDAT", data[3..])]);
    }
}
