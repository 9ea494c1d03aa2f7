using System.CommandLine;
using CoSim.Core;
using CoSim.Files;
using CoSim.Protocol;
using V1 = CoSim.Protocol.V1;

namespace CoSim.Cli;

internal static class StatusCommand
{
    public static Command Create()
    {
        var server = new Option<string>("--server")
        {
            Description = $"The server to ask. The default is {ServerLink.ServerVariable}, or else {ServerAddress.Default}.",
            HelpName = "ADDR",
        };
        var command = new ExplainedCommand(
            "status",
            "Lists the simulations that a server is running.",
            "cosim status --server localhost:50051")
        {
            server, OwnParts.Unneeded,
        };
        command.Variables = Variable.ForAServer;
        command.SetAction(parsed => Print(parsed.GetValue(server), server.Name));
        return command;
    }

    private static void Print(string? flag, string flagName)
    {
        var link = flag is not null
            ? ServerLink.To(flag, flagName)
            : ServerLink.From(Environment.GetEnvironmentVariable) ?? ServerLink.To(ServerAddress.Default, flagName);
        var status = ServerChannel.Ask(
            link, (channel, call) => new V1.StatusService.StatusServiceClient(channel).GetStatus(new(), call));
        Console.WriteLine(LogLines.OneLine(
            $"CoSim {status.ServerVersion} at {link.Address} is {(status.IsDraining ? "draining" : "serving")}: "
            + $"{status.Simulations.Count} of {status.MaxSimulations} simulations, "
            + $"{status.Simulations.Sum(one => one.Chips)} of {status.MaxChips} chips."));
        if (status.Simulations.Count > 0)
        {
            Console.Write("\n" + TextTable.Render(
                ["Simulation", "Client", "Age", "State", "Simulated time", "Violations", "Chips"],
                status.Simulations.Select(Row)));
        }
    }

    private static string[] Row(V1.SimulationStatus one) =>
    [
        $"{one.Number}",
        LogLines.OneLine(one.Client),
        Duration(one.AgeMs),
        one.ActivityMs < 1000 ? "running" : $"{State(one.Activity)} for {Duration(one.ActivityMs)}",
        $"{new Time(one.TimePs)}",
        $"{one.Violations}",
        LogLines.OneLine(one.Chips > 1 ? $"{one.FirstChip} and {one.Chips - 1} more" : one.FirstChip),
    ];

    private static string State(V1.Activity activity) => activity switch
    {
        V1.Activity.Waiting => "idle",
        V1.Activity.Sending => "not reading",
        V1.Activity.Stuck => "stuck",
        _ => "in a model",
    };

    private static string Duration(long milliseconds) =>
        $"{milliseconds / 3_600_000}:{milliseconds / 60_000 % 60:00}:{milliseconds / 1000 % 60:00}";
}
