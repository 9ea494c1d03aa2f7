namespace CoSim.Simulator.Tests;

/// <summary>Each run of a sweep or a variation gets the whole of the stimulus, or none passes.</summary>
[Category("Slow")]
internal sealed class StandardInputTests
{
    private const string Sweep = "--sweep", Vary = "--vary W=1,2,3";

    [Test]
    public void File_ReachesEveryRun([Values(Sweep, Vary)] string flags, [Values] bool opensItByName)
    {
        using var place = Reading(opensItByName ? "$fopen(\"/dev/stdin\", \"r\")" : "32'h80000000");

        var run = place.Run($"cosim run {flags} tb.v <short.txt").Exits(1);

        Assert.That(run.Output.Split("tRP -"), Has.Length.EqualTo(4));
        place.Run($"cosim run {flags} tb.v </dev/null").Exits(0);
    }

    [Test]
    public void PipeThatTheBenchReads_IsRefused([Values(Sweep, Vary)] string flags)
    {
        using var place = Reading("32'h80000000");

        var run = place.Run($"cat short.txt | cosim run {flags} tb.v").Exits(2);

        Assert.That(run.Output + run.Errors, Does.Contain("only a file can be read again"));
    }

    [Test]
    public void PipeThatTheBenchIgnores_IsLeftForTheNextCommand()
    {
        using var place = new Workplace();

        Assert.That(place.Run("echo kept | (cosim run --sweep tb.v && cat)").Exits(0).Output, Does.Contain("kept"));
    }

    private static Workplace Reading(string file)
    {
        var place = new Workplace();
        place.Files.Write("short.txt", "20\n");
        place.Files.Write("tb.v", Workplace.Bench.Replace("reg ras_n", "integer file, high; reg ras_n").Replace(
            "/* more */", $"""
            `ifdef W #(`W); `endif
            file = {file};
            while ($fscanf(file, "%d", high) == 1) repeat (2) begin #(high) ras_n = 0; #200 ras_n = 1; end
            """));
        return place;
    }
}
