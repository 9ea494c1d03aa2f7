using System.Collections.Concurrent;
using System.Net;
using System.Text.RegularExpressions;
using CoSim.Devices;
using CoSim.Protocol;
using StbImageSharp;

namespace CoSim.Server.Tests;

/// <summary>A server in this process with a live page, a gRPC client of it, and a plain reader of the page.</summary>
internal sealed class Site : IAsyncDisposable
{
    private Site(ModelServer server, string? token, ConcurrentQueue<LogEvent> log)
    {
        (Server, Client, Log) = (server, new(server.Address, token), log);
        Http = new(new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false })
        {
            BaseAddress = new(server.WebAddress),
            Timeout = TimeSpan.FromMinutes(2),
        };
    }

    public ModelServer Server { get; }

    public Client Client { get; }

    public HttpClient Http { get; }

    public ConcurrentQueue<LogEvent> Log { get; }

    public static async Task<Site> Start(ServerLimits? limits = null, string? token = null, params Part[] plugins)
    {
        var (anyPort, log) = (ServerAddress.ToListen("127.0.0.1:0", "test"), new ConcurrentQueue<LogEvent>());
        var options = new ServerOptions(anyPort, [.. Catalog.Parts, .. plugins], log.Enqueue, token)
        {
            Web = anyPort,
            Limits = limits ?? new(),
        };
        return new(await ModelServer.StartAsync(options), token, log);
    }

    /// <summary>The words of a view, without markup, once they hold <paramref name="awaited"/>.</summary>
    public async Task<string> Text(string path, string awaited = "")
    {
        for (var deadline = DateTime.UtcNow.AddMinutes(2); ; await Task.Delay(50))
        {
            var html = await (await Http.GetAsync(path)).Content.ReadAsStringAsync();
            var shown = Regex.Replace(html, @"<p [^>]* hidden>[^<]*|<[^>]*>", " ");
            var text = WebUtility.HtmlDecode(Regex.Replace(shown, @"\s+", " "));
            if (text.Contains(awaited, StringComparison.Ordinal) || DateTime.UtcNow > deadline)
            {
                Assert.That(text, Does.Contain(awaited));
                return text;
            }
        }
    }

    public async Task<ImageResult> Picture(int simulation, int chip = 0) => ImageResult.FromMemory(
        await Http.GetByteArrayAsync($"{simulation}/memory/{chip}.png"), ColorComponents.RedGreenBlue);

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        Client.Dispose();
        await Server.DisposeAsync();
    }
}
