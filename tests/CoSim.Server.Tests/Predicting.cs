using CoSim.Protocol;

namespace CoSim.Server.Tests;

/// <summary>CoSim's own client and a server on loopback, each with the parts that a test gives it.</summary>
internal sealed class Predicting(params Part[] served) : IDisposable
{
    private readonly ModelServer server =
        ModelServer.StartAsync(new(ServerAddress.ToListen("127.0.0.1:0", "test"), served, _ => { })).Result;

    public string Address => server.Address;

    public TimeSpan Timeout { get; init; } = TimeSpan.FromMinutes(1);

    public List<string> Found { get; } = [];

    public List<string> Notices { get; } = [];

    /// <summary>The part with the same fingerprint, and a device that has something done to it after each step.</summary>
    public static Part Tampered(Part part, Action<DeviceContext, Device, Time> afterStep) =>
        part with { Create = context => new Tamperer(context, part.Create(context), afterStep) };

    public RemoteSession Open(Part own, string overrides = "", params string[] parts) => new(
        new(ServerAddress.ToConnect(Address, "test"), null, Timeout) { OwnsProcess = false },
        [own],
        new([.. parts.DefaultIfEmpty(own.Name).Select((part, at) => new InstanceRequest($"tb.u{at}", part))], overrides),
        (chip, finding) => Found.Add($"{chip} {finding.Rule} {finding.Time}"),
        (_, _) => { },
        Notices.Add);

    public void Dispose() => server.DisposeAsync().AsTask().Wait();

    private sealed class Tamperer(DeviceContext context, Device device, Action<DeviceContext, Device, Time> after) : Device
    {
        public override void Step(Time now, in Edges edges)
        {
            device.Step(now, edges);
            after(context, device, now);
        }

        public override void Advance(Time now) => device.Advance(now);

        public override void Finish(Time now) => device.Finish(now);

        public override Word Peek(Time now, int address) => device.Peek(now, address);

        public override void Poke(Time now, int address, Word word) => device.Poke(now, address, word);

        public override string Spoil(Harm harm, Rule rule, Time time) => device.Spoil(harm, rule, time);
    }
}
