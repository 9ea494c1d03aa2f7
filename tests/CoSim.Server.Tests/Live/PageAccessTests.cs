using System.Net;

namespace CoSim.Server.Tests;

/// <summary>Who may read the live page.</summary>
internal sealed class PageAccessTests
{
    private const string Token = "s3cret&=+%";

    private static readonly string[] Paths = ["", "1", "1/report.html", "1/memory/0.png"];

    [Test]
    public async Task WithAToken_EveryViewNeedsIt_AndItIsNeverRepeated()
    {
        await using var site = await Site.Start(token: Token);
        await site.Client.Play(Traffic.Reads(seed: 1, cycles: 1));
        async Task Answers(HttpStatusCode status, string query = "") => Assert.That(
            await Task.WhenAll(Paths.Select(async path => (await site.Http.GetAsync(path + query)).StatusCode)),
            Has.All.EqualTo(status));
        Task<HttpResponseMessage> Type(string token) =>
            site.Http.PostAsync("1?chip=0", new FormUrlEncodedContent([new("token", token)]));

        await Answers(HttpStatusCode.Unauthorized, $"?token={Uri.EscapeDataString(Token)}");
        foreach (var wrong in new[] { "", Token[..^1], $"{Token}x", new('x', 10_000) })
        {
            Assert.That(await (await Type(wrong)).Content.ReadAsStringAsync(), Does.Contain("not this server's token"));
        }

        await Answers(HttpStatusCode.Unauthorized);
        var welcome = await Type($" {Token} ");
        await site.Text("1", "Save the report");
        await Answers(HttpStatusCode.OK);
        Assert.That($"{welcome.Headers.Location}", Is.EqualTo("./1?chip=0"));
        Assert.That($"{welcome.Headers}", Does.Contain("httponly").And.Not.Contain("s3cret"));
        Assert.That(site.Log.Count(line => line.Name == "refused"), Is.EqualTo(4));
        Assert.That(site.Log.Select(line => $"{line.Message} {string.Join(' ', line.Fields)}"), Has.None.Contains("s3cret"));
    }

    [Test]
    public async Task AScript_SendsTheTokenAsGrpcClientsDo()
    {
        await using var site = await Site.Start(token: Token);

        site.Http.DefaultRequestHeaders.Authorization = new("Bearer", "wrong");
        await site.Text("", "Sign in");
        site.Http.DefaultRequestHeaders.Authorization = new("Bearer", Token);
        await site.Text("", "Running 0");
    }

    [TestCase("localhost", HttpStatusCode.OK)]
    [TestCase("[::1]:80", HttpStatusCode.OK)]
    [TestCase("stranger.example", HttpStatusCode.Forbidden)]
    public async Task WithNoToken_OnlyItsOwnNameIsAnswered(string host, HttpStatusCode status)
    {
        await using var site = await Site.Start();
        site.Http.DefaultRequestHeaders.Host = host;

        Assert.That((await site.Http.GetAsync("")).StatusCode, Is.EqualTo(status));
        Assert.That((await site.Http.PostAsync("", null)).IsSuccessStatusCode, Is.False);
    }

    [TestCase("--web 0.0.0.0:0", "other machines can reach 0.0.0.0:0")]
    [TestCase("--web 8080", "--web: '8080' is not a valid address")]
    [TestCase("--web-history 5", "--web-history needs --web")]
    [TestCase("--web 127.0.0.1:0 --web-history 1001", "from 1 to 1000")]
    public void BadOptions_AreRefused(string flags, string cause) => Serve(flags).IsRefused(cause);

    [Test]
    public void APortThatIsTaken_IsNamed() =>
        Serve($"--web {RealServer.Shared.Address}").IsRefused($"cannot listen on {RealServer.Shared.Address}");

    private static Outcome Serve(string flags) =>
        Job.Run([Repository.Cosim, "serve", "--listen", "127.0.0.1:0", .. flags.Split(' ')]);
}
