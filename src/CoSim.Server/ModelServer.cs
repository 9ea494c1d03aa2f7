using System.Net.Sockets;
using CoSim.Core;
using CoSim.Protocol;
using CoSim.Protocol.V1;
using CoSim.Server.Live;
using Grpc.HealthCheck;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using static Grpc.Health.V1.HealthCheckResponse.Types;

namespace CoSim.Server;

/// <summary>A running gRPC server, with its metrics and its live page if they are wanted.</summary>
internal sealed class ModelServer : IAsyncDisposable
{
    /// <summary>
    /// Room on a connection beside a full load of simulations. Kestrel counts a stream for five seconds after the
    /// server has ended it, and drops a connection that has too many.
    /// </summary>
    private const int SpareStreams = 50_000;

    private readonly Listener calls;
    private readonly Listener? scrapes;
    private readonly SessionRegistry registry;
    private readonly HealthServiceImpl health = new();
    private readonly WebApplication app;
    private readonly Watchdog watchdog;
    private Listener binding;
    private LiveSite? site;

    private ModelServer(ServerOptions options, Listener calls, Listener? scrapes)
    {
        (this.calls, this.scrapes, binding) = (calls, scrapes, calls);
        registry = new(options);
        app = Build(options);
        watchdog = new(registry);
        SetHealth(ServingStatus.Serving);
    }

    /// <summary>The address that clients use, with the port that was picked.</summary>
    public string Address => calls.Address;

    public string? MetricsAddress => scrapes?.Address;

    public string? WebAddress => site?.Address;

    public int Running => registry.Sessions.Length;

    public static async Task<ModelServer> StartAsync(ServerOptions options)
    {
        InlineSockets.Prefer();
        var server = new ModelServer(
            options,
            await Listener.PrepareAsync(options.Listen, options),
            options.Metrics is { } metrics ? await Listener.PrepareAsync(metrics, options) : null);
        try
        {
            if (options.Web is not null)
            {
                var metered = server.app.Services.GetRequiredService<ServerMetrics>();
                server.site = await LiveSite.StartAsync(options, server.registry, metered);
            }

            await server.app.StartAsync();
            return server;
        }
        catch (InputException)
        {
            await server.DisposeAsync();
            throw;
        }
        catch (Exception failure) when (failure is IOException or SocketException)
        {
            await server.DisposeAsync();
            throw server.binding.Refusal(failure);
        }
    }

    /// <summary>
    /// Refuses new simulations, and completes when the running ones have ended. The port stays open, for health and status.
    /// </summary>
    public Task DrainAsync()
    {
        var drained = registry.DrainAsync();
        SetHealth(ServingStatus.NotServing);
        return drained;
    }

    /// <summary>Fails the simulations that are still running.</summary>
    public async ValueTask DisposeAsync()
    {
        var drained = DrainAsync();
        var cutOff = registry.Sessions;
        Array.ForEach(cutOff, session => session.Stream.End(Ending.Shutdown));
        await drained;

        // A client can lose a stream's status if the connection closes right behind it.
        await Task.Delay(TimeSpan.FromSeconds(cutOff.Length > 0 ? 1 : 0));
        if (site is not null)
        {
            await site.DisposeAsync();
        }

        await app.StopAsync();
        await app.DisposeAsync();
        watchdog.Dispose();
        registry.Live?.Dispose();
    }

    private WebApplication Build(ServerOptions options)
    {
        var builder = BareHost.CreateBuilder(kestrel => Configure(kestrel, options.Limits));
        builder.WebHost.UseSockets(sockets =>
        {
            sockets.CreateBoundListenSocket = endPoint =>
                (binding = ReferenceEquals(endPoint, calls.EndPoint) ? calls : scrapes!).Bind();

            // Only the framing runs on a socket's thread. Kestrel hands each stream's messages to the pool.
            sockets.UnsafePreferInlineScheduling = true;
        });
        var services = builder.Services;
        services.AddSingleton(options).AddSingleton(registry).AddSingleton(health).AddSingleton<ServerMetrics>();
        services.AddSingleton<AccessGate>().AddSingleton<SimulationEndpoint>().AddSingleton<StatusEndpoint>();
        services.AddGrpcReflection().AddGrpc(grpc => grpc.MaxReceiveMessageSize = options.Limits.MessageBytes);
        if (scrapes is not null)
        {
            MetricsPage.Add(services);
        }

        var built = builder.Build();
        built.Use(built.Services.GetRequiredService<AccessGate>().PassAsync);
        if (scrapes is not null)
        {
            MetricsPage.Use(built);
        }

        built.MapGrpcService<SimulationEndpoint>();
        built.MapGrpcService<StatusEndpoint>();
        built.MapGrpcService<PartEndpoint>();
        built.MapGrpcService<HealthServiceImpl>();
        built.MapGrpcReflectionService();
        return built;
    }

    private void Configure(KestrelServerOptions kestrel, ServerLimits limits)
    {
        // Behind a proxy that only unwraps TLS, requests still say "https".
        kestrel.AllowAlternateSchemes = true;

        // A simulator can reach a breakpoint with half an answer read, and Kestrel would drop its whole connection.
        kestrel.Limits.MinResponseDataRate = null;
        kestrel.Limits.Http2.MaxStreamsPerConnection = limits.Simulations + SpareStreams;

        // Each stream has a window of its own. Streams that are held up must not use up that of their connection.
        kestrel.Limits.Http2.InitialConnectionWindowSize = 1 << 30;
        calls.AddTo(kestrel, HttpProtocols.Http2);
        scrapes?.AddTo(kestrel, HttpProtocols.Http1);
    }

    private void SetHealth(ServingStatus status)
    {
        health.SetStatus("", status);
        health.SetStatus(SimulationService.Descriptor.FullName, status);
    }
}
