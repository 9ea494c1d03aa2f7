namespace CoSim.Client.Tests;

internal sealed class LivePageTests
{
    [Test]
    public async Task AChipThatEnds_TellsThePageItsVerdict_ButNotThatOfTheTest()
    {
        using var server = new Server(["--web", "127.0.0.1:0"]);
        server.Job.WaitFor("/\n");
        var page = $"{server.Job.Output.Split("the live page at ")[1].Trim()}1";
        using var chip = new Chip("km428c258", new() { Server = server.Address, Log = TextWriter.Null });
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });

        chip.End();

        await Assert.ThatAsync(
            () => http.GetStringAsync(page),
            Does.Contain("<h1>NOTHING CHECKED</h1>").And.Contain("go by its own result too").After(120_000, 50));
    }
}
