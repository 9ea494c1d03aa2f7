using Grpc.Core;
using V1 = CoSim.Protocol.V1;

namespace CoSim.Server.Tests;

/// <summary>Short ways to write commands, and to expect their refusal.</summary>
internal static class Commands
{
    public const string Vram = "km428c258";

    public static V1.Command Open(string part = "latch", int chips = 1, string name = "tb.latch") => new()
    {
        Open = new()
        {
            ProtocolVersion = 1,
            Features = { "from-the-future" },
            Instances = { Enumerable.Repeat(new V1.Instance { Name = name, Part = part }, chips) },
        },
    };

    /// <summary>A step of the latch.</summary>
    public static V1.Command Step(long ns, ulong oeAndClock) =>
        new() { TimePs = ns * 1000, Step = new() { Changes = { new V1.Pins { Value = oeAndClock, Unknown = 0b111100 } } } };

    public static V1.Command Peek() => new() { Peek = new() };

    public static V1.Command End() => new() { TimePs = 900_000, End = new() };

    public static Task IsRefused(this Task asked, StatusCode code, string cause) => Assert.ThatAsync(
        () => asked, Throws.TypeOf<RpcException>().With.Property("StatusCode").EqualTo(code).And.Message.Contains(cause));
}
