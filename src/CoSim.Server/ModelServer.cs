using System.Net;
using System.Net.Sockets;
using CoSim.Core;
using CoSim.Protocol;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace CoSim.Server;

/// <summary>A running gRPC server. It takes no settings from files or from ASP.NET's variables.</summary>
internal sealed class ModelServer : IAsyncDisposable
{
    private readonly WebApplication app;

    private ModelServer(WebApplication app, string address) => (this.app, Address) = (app, address);

    /// <summary>The address that clients use, with the port that was picked.</summary>
    public string Address { get; }

    public static async Task<ModelServer> StartAsync(ServerOptions options)
    {
        InlineSockets.Prefer();
        WebApplication? app = null;
        try
        {
            ListenOptions? bound = null;
            var endPoint = await ListeningEndPoint.PrepareAsync(options);
            app = Build(options, kestrel =>
            {
                // Behind a proxy that only unwraps TLS, requests still say "https".
                kestrel.AllowAlternateSchemes = true;
                kestrel.Listen(endPoint, listen => (bound = listen).Protocols = HttpProtocols.Http2);
            });
            await app.StartAsync();
            return new(app, bound?.IPEndPoint is { } ip ? $"{options.Listen.Uri.Host}:{ip.Port}" : $"unix:{endPoint}");
        }
        catch (Exception failure) when (failure is IOException or SocketException or ArgumentOutOfRangeException)
        {
            await (app?.DisposeAsync() ?? ValueTask.CompletedTask);
            var cause = failure.GetBaseException().Message.TrimEnd('.');
            throw new InputException($"cannot listen on {options.Listen}: {cause}.");
        }
    }

    /// <summary>Returns after SIGINT or SIGTERM.</summary>
    public Task WaitForShutdownAsync() => app.WaitForShutdownAsync();

    public async ValueTask DisposeAsync()
    {
        await app.StopAsync();
        await app.DisposeAsync();
    }

    private static WebApplication Build(ServerOptions options, Action<KestrelServerOptions> listen)
    {
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(listen).UseSockets(sockets =>
        {
            sockets.CreateBoundListenSocket = Bind;
            sockets.UnsafePreferInlineScheduling = true;
        });
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(2));
        builder.Services.AddSingleton(options).AddSingleton<SimulationEndpoint>().AddGrpc();
        var app = builder.Build();
        app.MapGrpcService<SimulationEndpoint>();
        return app;
    }

    /// <summary>
    /// A client whose machine vanished is found by TCP keep-alive, not by HTTP/2 pings: the kernel answers for a
    /// simulator that is stopped at a breakpoint.
    /// </summary>
    private static Socket Bind(EndPoint endPoint)
    {
        var socket = SocketTransportOptions.CreateDefaultBoundListenSocket(endPoint);
        if (endPoint is IPEndPoint)
        {
            socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
            socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveTime, 60);
        }

        return socket;
    }
}
