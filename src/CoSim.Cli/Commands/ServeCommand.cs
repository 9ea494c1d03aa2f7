using System.CommandLine;
using System.Text;
using CoSim.Devices;
using CoSim.Files;
using CoSim.Protocol;
using CoSim.Server;

namespace CoSim.Cli;

internal static class ServeCommand
{
    public static Command Create()
    {
        var listen = new Option<string>("--listen")
        {
            Description = "Where to listen: HOST:PORT or unix:PATH. Port 0 picks a free port.",
            HelpName = "ADDR",
            DefaultValueFactory = _ => "127.0.0.1:50051",
        };
        var addressFile = new Option<string>("--address-file")
        {
            Description = "A file that holds the address from when the server is ready until it stops.",
            HelpName = "FILE",
        };
        var anonymous = new Option<bool>("--allow-anonymous")
        {
            Description = $"Listen beyond loopback even though {ServerLink.TokenVariable} is not set.",
        };
        const string Help = "Serves the models over gRPC until it is interrupted.\n"
            + "Example: cosim serve --listen 127.0.0.1:0 --address-file addr";
        var command = new Command("serve", Help)
        {
            listen, addressFile, anonymous,
        };
        command.SetAction(parsed => ServeAsync(
            new(
                ServerAddress.ToListen(parsed.GetRequiredValue(listen), listen.Name), Catalog.Parts, Log,
                ServerLink.ReadToken(Environment.GetEnvironmentVariable), parsed.GetValue(anonymous)),
            parsed.GetValue(addressFile) is { } path ? AtomicFile.Target(path) : null).GetAwaiter().GetResult());
        return command;
    }

    private static async Task ServeAsync(ServerOptions options, string? addressFile)
    {
        await using var server = await ModelServer.StartAsync(options);
        var address = $"{server.Address}\n";
        if (addressFile is not null)
        {
            AtomicFile.Write(addressFile, Encoding.UTF8.GetBytes(address));
        }

        Log($"listening on {server.Address}");
        await server.WaitForShutdownAsync();

        // Another server may have taken the file over.
        if (File.Exists(addressFile) && await File.ReadAllTextAsync(addressFile) == address)
        {
            File.Delete(addressFile);
        }
    }

    private static void Log(string line) => Console.WriteLine(LogLines.Message(line));
}
