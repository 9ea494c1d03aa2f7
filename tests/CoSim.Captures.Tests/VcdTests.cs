using System.IO.Compression;
using System.Text;

namespace CoSim.Captures.Tests;

internal sealed class VcdTests
{
    public const string Header = """
        $date today $end $comment a $var in a comment $end
        $timescale
          1 ns
        $end
        $scope module tb $end
        $var wire 1 ! ras_n $end
        $var reg 4 "# a [3:0] $end
        $var real 64 $ volts $end
        $var string 1 long~code note $end
        $scope begin \bank[0] $end $var wire 1 ! \ras/n $end $var wire 4 "# up[0:3] $end $upscope $end
        $upscope $end
        $enddefinitions $end

        """;

    public const string Changes = """
        #0
        $dumpvars 1! bx "# r1.5 $ sidle long~code $end
        #10
        0!
        b1 "#
        #10
        $comment #5 $end
        #20 H! bzL0 "#
        #30
        $dumpoff x! bx "# $end
        #40
        $dumpon U! bW-1H "# $end
        #50

        """;

    private static readonly string[] Steps = ["0=1 xxxx", "10000=0 0001", "20000=1 xx00", "30000=gap", "40000=x xx11"];

    public static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    [Test]
    public void EveryConstruct_IsRead(
        [Values("\n", "\r\n", "\r")] string lineEnd, [Values] bool isPacked, [Values(0, 1, 2)] int mark)
    {
        var encoding = new[] { new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode }[mark];
        byte[] bytes = [.. encoding.Preamble, .. encoding.GetBytes((Header + Changes).ReplaceLineEndings(lineEnd))];
        var played = Played.Of(isPacked ? Gzip(bytes) : bytes);

        Assert.That(played.Steps, Is.EqualTo(Steps));
        Assert.That(
            played.Labels, Is.EqualTo("tb.ras_n tb.a[3:0] tb.volts tb.note tb.bank[0].ras/n tb.bank[0].up[0:3]".Split(' ')));
        Assert.That((played.Reader.Time.Ps, played.Reader.CutOffAt), Is.EqualTo((50_000, (long?)null)));
    }

    [TestCase("1 s", 3, 3_000_000_000_000)]
    [TestCase("100s", 3, 300_000_000_000_000)]
    [TestCase("10ms", 3, 30_000_000_000)]
    [TestCase("100 us", 3, 300_000_000)]
    [TestCase("10 ps", 3, 30)]
    [TestCase("100fs", 35, 4)]
    [TestCase("1 fs", 9_000_000_000_000_001_499, 9_000_000_000_000_001)]
    [TestCase("1ps", 1L << 61, 1L << 61)]
    [TestCase("1ns", -5, -5000)]
    public void Timescale_GivesPicoseconds(string scale, long ticks, long ps) => Assert.That(
        Played.Of($"{Header.Replace("1 ns", scale)}#{ticks} 1!\n").Steps, Is.EqualTo(new[] { $"{ps}=1 xxxx" }));

    [TestCase("#5\n#4\n", "in:14: the time goes back from 5 ns to 4 ns.")]
    [TestCase("#5\n\n1?\n", "in:15: no $var declares the code '?'.")]
    [TestCase("b102 \"#\n", "in:13: '102' is no binary value.")]
    [TestCase("#1.5\n", "in:13: '#1.5' is no time.")]
    [TestCase("#2305843009213694\n", "in:13: the time is beyond the limit")]
    [TestCase("#1\nhello\n", "in:14: no $var declares the code 'ello'.")]
    [TestCase("#1\n?\n", "in:14: expected a time or a value change, found '?'.")]
    public void MalformedChange_NamesItsLine(string changes, string message) => Played.IsRefused(Header + changes, message);

    [TestCase("1 ns", "1 week", "in:4: '1week' is no timescale")]
    [TestCase("$timescale", "$comment", "no $timescale, which counts samples")]
    [TestCase("reg 4", "reg four", "in:7: a $var needs")]
    [TestCase("$enddefinitions $end", "", "cut off before $enddefinitions")]
    public void MalformedHeader_NamesItsLine(string good, string bad, string message) =>
        Played.IsRefused(Header.Replace(good, bad), message);

    [Test]
    public void LineNumbers_HoldAcrossBlocks() =>
        Played.IsRefused(Header + string.Concat(Enumerable.Repeat("b1\n\"#\n", 200_000)) + "?\n", "in:400013: ");

    [Test]
    public void ChangesCloserThanThePeriod_AreRefused() =>
        Played.IsRefused(Header + Changes, "are 10 ns apart, but the sample period is 20 ns, from the user.", "20ns");

    [Test]
    public void EndlessLine_IsRefused() =>
        Played.IsRefused($"{Header}b{new string('0', CaptureText.MaxLineLength)} !\n", "in:13: the line is longer");

    [Test]
    public void FileCutInALine_GivesOnlyTrueSteps_AndSaysSo()
    {
        for (var length = 1; length < Changes.Length; length++)
        {
            var (kept, played) = (Changes[..length], Played.Of(Header + Changes[..length]));
            if (kept[^1] != '\n')
            {
                Assert.That(played.Reader.CutOffAt, Is.EqualTo((Header + kept).Split('\n').Length), kept);
                Assert.That(played.Steps.SkipLast(1), Is.EqualTo(Steps.Take(played.Steps.Length - 1)), kept);
            }
        }
    }

    [TestCase("Dump file limit (4000 bytes) exceeded.", ExpectedResult = true)]
    [TestCase("The end.", ExpectedResult = false)]
    public bool LastComment_SaysIfIcarusCutTheFileOff(string comment) =>
        Played.Of($"{Header}{Changes}$comment {comment} $end\n").Reader.CutOffAt is not null;

    [Test]
    public void CutGzip_IsReadAsFarAsItGoes_AndDamagedGzipIsRefused()
    {
        var changes = Enumerable.Range(0, 20_000).Select(time => $"#{time}\n{time % 2}!\n");
        var packed = Gzip(Encoding.UTF8.GetBytes(Header + string.Concat(changes)));
        var (whole, cut) = (Played.Of(packed), Played.Of(packed[..(packed.Length / 2)]));

        Assert.That(cut.Steps, Has.Length.InRange(5000, 15_000).And.EqualTo(whole.Steps.Take(cut.Steps.Length)));
        Assert.That(Played.Of(packed[..^3]).Reader.CutOffAt, Is.Not.Null);
        packed[^6] ^= 1;
        Assert.That(() => Played.Of(packed), Throws.TypeOf<InputException>().With.Message.Contain("gzip data is damaged"));
    }

    [TestCase("PK\u0003\u0004....", "in: the ZIP archive is damaged or cut off.")]
    [TestCase("\0\0\0\0\0\0\0\u0001I", "in: fst2vcd cannot read this FST file")]
    [TestCase("\n \n", "in is empty.")]
    [TestCase("module tb;\nendmodule\n", "in:1: this is no VCD")]
    public void OtherFile_GetsAdvice(string text, string message) => Played.IsRefused(text, message);
}
