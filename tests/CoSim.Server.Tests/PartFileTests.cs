using CoSim.Devices;
using CoSim.Protocol;
using Grpc.Core;
using static CoSim.Server.Tests.Commands;
using V1 = CoSim.Protocol.V1;

namespace CoSim.Server.Tests;

internal sealed class PartFileTests
{
    private const string Mine = "name = 'mine'\nbase = 'tms417400'\n";

    private Client client;

    [OneTimeSetUp]
    public void Connect() => client = new(RealServer.Shared.Address);

    [OneTimeTearDown]
    public void Disconnect() => client.Dispose();

    [Test]
    public async Task APart_HoldsForItsOwnSimulationAlone()
    {
        using Call narrow = client.Call(), wide = client.Call(), shadow = client.Call(), plain = client.Call();

        Assert.That(await Width(narrow, "mine", $"{Mine}width = 2"), Is.EqualTo(2));
        Assert.That(await Width(wide, "mine", $"{Mine}width = 8"), Is.EqualTo(8));
        Assert.That(await Width(shadow, "tms417400", "name = 'tms417400'\nbase = 'tms417400'\nwidth = 1"), Is.EqualTo(1));
        Assert.That(await Width(plain, "tms417400"), Is.EqualTo(4));
        await Refused(StatusCode.InvalidArgument, "unknown part 'mine'");
    }

    [Test]
    public async Task Words_AreRefusedPastTheLimit()
    {
        using var call = client.Call();
        const string Largest = "name = 'mine'\nbase = 'as4c32m16sb'\nwidth = 8\n";
        Assert.That(await Width(call, "mine", Largest), Is.EqualTo(8));

        await Refused(StatusCode.ResourceExhausted, "33554432 (--max-part-words)", $"{Largest}columns = 2048");
    }

    [Test]
    public async Task BadFiles_AreRefusedWithTheirCause()
    {
        await Refused(StatusCode.InvalidArgument, "0.toml: line 3: unknown key 'row'", $"{Mine}row = 1");
        await Refused(StatusCode.InvalidArgument, "limit of 64 KB", Mine.PadRight(65537, '#'));
        await Refused(StatusCode.InvalidArgument, "limit of 32", [.. Enumerable.Range(0, 33).Select(at => $"{Mine}#{at}")]);
        await Refused(StatusCode.InvalidArgument, "CoSim itself has", $"name = '{Vram}'\nbase = 'tms417400'");
    }

    [Test]
    public async Task ABaseThatIsAPath_IsNotOpened()
    {
        using var scratch = new Scratch();
        var path = scratch.Write("other.toml", Mine.Replace("mine", "other"));

        await Refused(StatusCode.InvalidArgument, "unknown base", $"name = 'mine'\nbase = '{path}'");
    }

    /// <summary>No pin or figure shows this key.</summary>
    [Test]
    public void TheFingerprint_FollowsEveryKey_AlsoOfABase()
    {
        static string Of(string file, int cycles) => Fingerprint.Of(UserParts.Read(
            [new(file, "name = 'heir'\nbase = 'mine'"), new("base.toml", $"{Mine}power_up_cycles = {cycles}")])[0]);

        Assert.That(Of("here.toml", 7), Is.EqualTo(Of("there.toml", 7)).And.Not.EqualTo(Of("here.toml", 6)));
    }

    private static async Task<uint> Width(Call call, string part, params string[] files)
    {
        var command = Open(part);
        command.Open.PartFiles.AddRange(files.Select((text, at) => new V1.PartFile { Name = $"{at}.toml", Text = text }));
        return (await call.Ask(command)).Opened.Chips[0].WordWidth;
    }

    private async Task Refused(StatusCode code, string cause, params string[] files)
    {
        using var call = client.Call();
        await Width(call, "mine", files).IsRefused(code, cause);
    }
}
