using System.Runtime.InteropServices;
using System.Text;
using CoSim.Files;
using CoSim.Server;

namespace CoSim.Cli;

/// <summary>The life of <c>cosim serve</c>: it announces itself, serves until a signal, drains and cleans up.</summary>
internal sealed class ServerProcess(ServerOptions options, string? addressFile, int drainSeconds)
{
    private readonly TaskCompletionSource drain = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource stop = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public async Task RunAsync()
    {
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal);
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal);
        using var quit = PosixSignalRegistration.Create(PosixSignal.SIGQUIT, OnSignal);
        await using var server = await ModelServer.StartAsync(options);
        await Rehearsal.RunAsync(options.Parts);
        var address = $"{server.Address}\n";
        if (addressFile is not null)
        {
            AtomicFile.Write(addressFile, Encoding.UTF8.GetBytes(address));
        }

        options.Log(new("listening", $"listening on {server.Address}", ("address", server.Address)));
        if (server.MetricsAddress is { } metrics)
        {
            options.Log(new("metrics", $"serving {MetricsPage.Path} at {metrics}", ("address", metrics)));
        }

        if (server.WebAddress is { } web)
        {
            options.Log(new("web", $"serving the live page at {web}", ("address", web)));
        }

        if (await Task.WhenAny(stop.Task, drain.Task) == drain.Task)
        {
            await DrainAsync(server);
        }

        // Another server may have taken the file over.
        if (File.Exists(addressFile) && await File.ReadAllTextAsync(addressFile) == address)
        {
            File.Delete(addressFile);
        }
    }

    private async Task DrainAsync(ModelServer server)
    {
        var drained = server.DrainAsync();
        long running = server.Running;
        options.Log(new(
            "draining",
            $"draining: no new simulations, and up to {drainSeconds} s for the {running} running",
            ("running", running),
            ("seconds", (long)drainSeconds)));
        await Task.WhenAny(drained, stop.Task, Task.Delay(TimeSpan.FromSeconds(drainSeconds)));
    }

    /// <summary>The first SIGTERM drains. Any other signal stops the server now.</summary>
    private void OnSignal(PosixSignalContext context)
    {
        context.Cancel = true;
        if (context.Signal != PosixSignal.SIGTERM || !drain.TrySetResult())
        {
            stop.TrySetResult();
        }
    }
}
