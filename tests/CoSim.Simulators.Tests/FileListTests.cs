namespace CoSim.Simulators.Tests;

internal sealed class FileListTests
{
    [TestCase("\n\nabsent.v", "files.f:3: there is no file 'absent.v'")]
    [TestCase("-sv", "files.f:1: unknown option '-sv'")]
    [TestCase("\n-y", "files.f:2: -y needs a value")]
    [TestCase("$NOT_SET_ANYWHERE/tb.v", "files.f:1: the variable $NOT_SET_ANYWHERE is not set")]
    [TestCase("-f files.f", "include itself")]
    [TestCase(".//absent.v", "there is no file './/absent.v'")]
    [TestCase("-y absent", "there is no folder 'absent'")]
    [TestCase("tb.v\0", "is not text")]
    public void BadList_IsRefusedWithItsLine(string list, string message)
    {
        using var scratch = new Scratch();

        Assert.That(
            () => Read(scratch.Write("files.f", list)), Throws.TypeOf<InputException>().With.Message.Contains(message));
    }

    [Test]
    public void Lists_NestSixteenDeep_AndNoDeeper()
    {
        using var scratch = new Scratch();
        for (var n = 0; n <= 16; n++)
        {
            scratch.Write($"{n}.f", n == 16 ? "-DINNERMOST" : $"-f {n + 1}.f");
        }

        Assert.That(Read(scratch["1.f"]).Defines, Is.EqualTo(new[] { "INNERMOST" }));
        Assert.That(() => Read(scratch["0.f"]), Throws.TypeOf<InputException>().With.Message.Contains("more than 16 deep"));
    }

    private static Design Read(string path)
    {
        var design = new Design { CompilerArguments = new([]) };
        FileList.Read(path, design);
        return design;
    }
}
