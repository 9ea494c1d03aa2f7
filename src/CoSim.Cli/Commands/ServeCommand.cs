using System.CommandLine;
using System.Globalization;
using CoSim.Core;
using CoSim.Devices;
using CoSim.Files;
using CoSim.Protocol;
using CoSim.Server;

namespace CoSim.Cli;

/// <summary>
/// <c>cosim serve</c>. Every command builds these options, so they use only the server's constants, which do not load its
/// assembly.
/// </summary>
internal static class ServeCommand
{
    private const int MaxCount = 1_000_000;
    private const int MaxSeconds = 30 * 86400;

    private static readonly Option<string> Listen = Text(
        "--listen", "ADDR", $"HOST:PORT or unix:PATH. Port 0 picks a free port. [default: {ServerAddress.Default}]");

    private static readonly Option<string> AddressFile =
        Text("--address-file", "FILE", "A file that holds the address from when the server is ready until it stops.");

    private static readonly Option<bool> Anonymous = new("--allow-anonymous")
    {
        Description = $"Listen beyond loopback even though {ServerLink.TokenVariable} is not set.",
    };

    private static readonly Option<string> Certificate =
        Text(ServerCertificate.CertificateFlag, "FILE", "Use TLS with this PEM certificate, followed by its chain.");

    private static readonly Option<string> Key =
        Text(ServerCertificate.KeyFlag, "FILE", "The certificate's PEM key, unless it is in the same file.");

    private static readonly Option<string> Metrics = Text("--metrics", "ADDR", "Serve /metrics for Prometheus here.");
    private static readonly Option<string> Web = Text("--web", "ADDR", "Serve a live page of the simulations here.");
    private static readonly Option<string> LogFormat = Text("--log-format", "text|json", "The default is text.");

    private static readonly Number Simulations =
        new(ServerLimits.SimulationsFlag, "N", ServerLimits.DefaultSimulations, 1, MaxCount, "Simulations at once.");

    private static readonly Number Chips =
        new(ServerLimits.ChipsFlag, "N", ServerLimits.DefaultChips, 1, MaxCount, "Chips in all simulations together.");

    private static readonly Number PartWords = new(
        ServerLimits.PartWordsFlag, "N", ServerLimits.DefaultPartWords, 0, PartForm.MaxWords,
        "Words in a part from a client's file.");

    private static readonly Number MessageBytes =
        new(ServerLimits.MessageFlag, "N", ServerLimits.DefaultMessageBytes, 1024, 1 << 30, "The size of one request.");

    private static readonly Number Findings =
        new(ServerLimits.FindingsFlag, "N", ServerLimits.DefaultFindings, 1, MaxCount, "Findings kept for a simulation.");

    private static readonly Number RequestTimeout = new(
        ServerLimits.RequestFlag, "SECONDS", ServerLimits.DefaultRequestSeconds, 0, MaxSeconds,
        "How long the models may work on one request. 0 is no limit.");

    private static readonly Number IdleTimeout =
        new(ServerLimits.IdleFlag, "SECONDS", 0, 0, MaxSeconds, "How long a client may stand still. 0 is no limit.");

    private static readonly Number DrainTimeout =
        new("--drain-timeout", "SECONDS", 60, 0, MaxSeconds, "How long running simulations may go on after SIGTERM.");

    private static readonly Number WebHistory =
        new("--web-history", "N", ServerLimits.DefaultPastRuns, 1, 1000, "Past runs that the live page keeps.");

    public static Command Create()
    {
        var command = new ExplainedCommand(
            "serve",
            "Serves the models over gRPC until it is interrupted.",
            "cosim serve --listen 127.0.0.1:0 --address-file addr")
        {
            Listen, AddressFile, OwnParts.Files, OwnParts.Plugins, Anonymous, Certificate, Key, Metrics, Web,
            WebHistory.Option, LogFormat, Simulations.Option, Chips.Option, PartWords.Option, MessageBytes.Option,
            Findings.Option, RequestTimeout.Option, IdleTimeout.Option, DrainTimeout.Option,
        };
        command.Variables = [.. Variable.ForOwnParts, Variable.Token];
        command.SetAction(Serve);
        return command;
    }

    private static void Serve(ParseResult parsed)
    {
        using var log = new ServerLog(Console.Out, parsed.GetValue(LogFormat) switch
        {
            null or "text" => false,
            "json" => true,
            var other => throw new InputException($"{LogFormat.Name}: '{other}' is not valid. Use text or json."),
        });
        var options = new ServerOptions(
            ServerAddress.ToListen(parsed.GetValue(Listen) ?? ServerAddress.Default, Listen.Name),
            Catalog.With(OwnParts.Read(parsed)),
            log.Write,
            ServerLink.ReadToken(Environment.GetEnvironmentVariable),
            parsed.GetValue(Anonymous))
        {
            ReadPartFiles = UserParts.Read,
            Metrics = parsed.GetValue(Metrics) is { } metrics ? ServerAddress.ToListen(metrics, Metrics.Name) : null,
            Web = parsed.GetValue(Web) is { } web ? ServerAddress.ToListen(web, Web.Name)
                : parsed.GetValue(WebHistory.Option) is null ? null
                : throw new InputException($"{WebHistory.Option.Name} needs {Web.Name}."),
            Certificate = (parsed.GetValue(Certificate), parsed.GetValue(Key)) switch
            {
                ({ } certificate, var key) => ServerCertificate.Load(certificate, key),
                (null, null) => null,
                _ => throw new InputException($"{Key.Name} needs {Certificate.Name}."),
            },
            Limits = new()
            {
                Simulations = Simulations.Read(parsed),
                Chips = Chips.Read(parsed),
                PartWords = PartWords.Read(parsed),
                MessageBytes = MessageBytes.Read(parsed),
                Findings = Findings.Read(parsed),
                RequestSeconds = RequestTimeout.Read(parsed),
                IdleSeconds = IdleTimeout.Read(parsed),
                PastRuns = WebHistory.Read(parsed),
            },
        };
        var addressFile = parsed.GetValue(AddressFile) is { } path ? AtomicFile.Target(path) : null;
        new ServerProcess(options, addressFile, DrainTimeout.Read(parsed)).RunAsync().GetAwaiter().GetResult();
    }

    private static Option<string> Text(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    private sealed class Number(string name, string value, int usual, int least, int most, string description)
    {
        public Option<string> Option { get; } =
            Text(name, value, description + " [default: " + usual.ToString(CultureInfo.InvariantCulture) + "]");

        public int Read(ParseResult parsed) => parsed.GetValue(Option) is not { } text ? usual
            : int.TryParse(text, CultureInfo.InvariantCulture, out var number) && number >= least && number <= most ? number
            : throw new InputException($"{Option.Name}: '{text}' is not valid. Give a whole number from {least} to {most}.");
    }
}
