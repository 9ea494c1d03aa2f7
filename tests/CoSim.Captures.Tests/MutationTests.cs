using System.Text;

namespace CoSim.Captures.Tests;

internal sealed class MutationTests
{
    private static readonly string[] Files =
    [
        VcdTests.Header + VcdTests.Changes,
        CsvTests.Saleae,
        CsvTests.Sigrok + "nanoseconds,logic,logic\n41,1,0\n82,1,0\n164,0,1\n",
        CsvTests.Sigrok + "logic,logic\n1,0\n1,0\n0,1\n",
        "Time [s];a[3:0];Data[Dec]\n2024-02-29T23:59:59.5Z;0x5;7\n2024-03-01T00:00:00Z;X;9\n",
    ];

    private static readonly string[] Inserts =
    [
        "99999999999999999999999999999", "79228162514264337593543950335", "e28", "e-28", "-", "0", "\n", " ", "\"", ",", "#",
        "$end", "$dumpoff $end", "$dumpon", "$upscope $end", "[9999999:-9999999]", "b", "fs", "THz", "\r",
    ];

    [Test]
    public void DamagedFile_GivesAResultOrAClearError([Range(0, 4)] int file, [Values] bool isPacked)
    {
        var (random, results) = (new Random(file), 0);
        var whole = Encoding.UTF8.GetBytes(Files[file]);
        for (var trial = 0; trial < (isPacked ? 60 : 500); trial++)
        {
            var bytes = Mutated(isPacked ? VcdTests.Gzip(whole) : whole, random);
            try
            {
                Played.Of(bytes, random.Next(4) == 0 ? "0.001ns" : null);
                results++;
            }
            catch (InputException refusal)
            {
                Assert.That(refusal.Message, Does.StartWith("in"));
            }
            catch (Exception crash)
            {
                Assert.Fail($"{Encoding.UTF8.GetString(bytes)}\n{crash}");
            }
        }

        Assert.That(results, Is.InRange(isPacked ? 0 : 25, 475));
    }

    private static byte[] Mutated(byte[] bytes, Random random)
    {
        for (var count = random.Next(1, 4); count > 0 && bytes.Length > 0; count--)
        {
            var from = random.Next(bytes.Length);
            var to = Math.Min(bytes.Length, from + random.Next(12));
            bytes = random.Next(6) switch
            {
                0 => [.. bytes[..from], .. bytes[to..]],
                1 => [.. bytes[..to], .. bytes[from..]],
                2 => [.. bytes[..from], (byte)random.Next(256), .. bytes[(from + 1)..]],
                3 => bytes[..Math.Max(from, random.Next(bytes.Length))],
                _ => [.. bytes[..from], .. Encoding.UTF8.GetBytes(Inserts[random.Next(Inserts.Length)]), .. bytes[from..]],
            };
        }

        return bytes;
    }
}
