using CoSim.Protocol;
using Google.Protobuf;
using Grpc.Core;
using static CoSim.Server.Tests.Commands;
using V1 = CoSim.Protocol.V1;

namespace CoSim.Server.Tests;

internal sealed class PackedStepsTests
{
    [TestCase("01", 1, "cut short")]
    [TestCase("010080", 1, "cut short")]
    [TestCase("00FFFFFFFFFFFFFFFFFFFF01", 1, "over ten bytes")]
    [TestCase("0800", 1, "instance 1, which is no predicted chip")]
    [TestCase("1000", 1, "instance 2, which is no predicted chip")]
    [TestCase("00FFFFFFFFFFFFFFFFFF01", 1, "went back")]
    [TestCase("00FFFFFFFFFFFFFFFF7F", 1, "passed its limit")]
    [TestCase("010001", 0, "has 0 digests, but 1 chips are predicted")]
    public async Task BadRequest_IsRefusedWithItsCause(string entries, int digests, string cause)
    {
        var part = Latch.Part with { Behaviour = "ours" };
        using var server = new Predicting(part);
        using var client = new Client(server.Address);
        using var call = client.Call();
        var open = Open();
        open.Open.Instances.Insert(0, new() { Name = "tb.own", Part = part.Name, Fingerprint = Fingerprint.Of(part) });
        await call.Ask(open);
        var steps = new V1.Command { PackedSteps = new() { Entries = ByteString.CopyFrom(Convert.FromHexString(entries)) } };

        var request = new V1.SimulateRequest { Commands = { steps }, Digests = { new ulong[digests] } };

        await call.Ask(request.ToByteArray()).IsRefused(StatusCode.InvalidArgument, cause);
    }
}
