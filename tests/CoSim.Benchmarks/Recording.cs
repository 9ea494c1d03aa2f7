using CoSim.Devices;
using CoSim.Protocol;
using CoSim.Server;

namespace CoSim.Benchmarks;

/// <summary>All that a bench gave its one chip, so that the model alone can be timed on exactly that work.</summary>
internal sealed class Recording
{
    private readonly List<(Time Time, Pins Pins)> steps = [];
    private readonly List<(uint Address, Word Word)> pokes = [];
    private SessionRequest request;

    public int Events => steps.Count;

    public static async Task<Recording> OfAsync(Command bench)
    {
        var recording = new Recording();
        Part Recorded(Part part) =>
            part with { Create = context => new Recorder(recording, context.Settings, part.Create(context)) };

        Part[] parts = [.. Catalog.Parts.Select(Recorded)];
        var address = ServerAddress.ToListen("127.0.0.1:0", "bench");
        await using var server = await ModelServer.StartAsync(new(address, parts, _ => { }));
        bench.With($"COSIM_SERVER={server.Address}").Run();
        return recording;
    }

    public Session Open() =>
        new(Catalog.Parts, request, (_, finding) => throw new InvalidOperationException(finding.Message));

    public void Replay()
    {
        using var session = Open();
        pokes.ForEach(poke => session.Poke(Time.Zero, 0, poke.Address, poke.Word));
        foreach (var (time, pins) in steps)
        {
            session.Step(time, [new(0, pins)]);
        }
    }

    private sealed class Recorder : Device
    {
        private readonly Recording recording;
        private readonly Device device;

        public Recorder(Recording recording, Settings settings, Device device)
        {
            (this.recording, this.device) = (recording, device);
            var options = settings.SkipsPowerUp ? "power_up=skip" : "";
            recording.request = new([new(settings.Instance, settings.Part.Name, settings.Grade, options)]);
        }

        public override void Step(Time now, in Edges edges)
        {
            recording.steps.Add((now, edges.After));
            device.Step(now, edges);
        }

        public override void Poke(Time now, int address, Word word)
        {
            recording.pokes.Add(((uint)address, word));
            device.Poke(now, address, word);
        }

        public override void Advance(Time now) => device.Advance(now);

        public override void Finish(Time now) => device.Finish(now);

        public override Word Peek(Time now, int address) => device.Peek(now, address);

        public override string Spoil(Harm harm, Rule rule, Time time) => device.Spoil(harm, rule, time);
    }
}
