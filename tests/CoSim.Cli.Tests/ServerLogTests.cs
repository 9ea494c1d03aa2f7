using System.Text.Json.Nodes;
using CoSim.Server;

namespace CoSim.Cli.Tests;

internal sealed class ServerLogTests
{
    private static readonly LogEvent Opened = new("opened", "opened by a\nb", ("simulation", 7L), ("client", "a\nb"));

    [Test]
    public void Text_IsOneLineForEachEvent() => Assert.That(
        Printed(new(), asJson: false, log => log.Write(Opened)), Is.EqualTo(new[] { @"cosim: opened by a\x0ab" }));

    [Test]
    public void Json_HasTheTimeAndKeepsNumbersApartFromText() => Assert.That(
        Printed(new(), asJson: true, log => log.Write(Opened)).Single(),
        Does.Match("""^\{"time":"\d{4}-[-\dT:.]+Z",""")
            .And.EndWith("\"event\":\"opened\",\"message\":\"opened by a\\nb\",\"simulation\":7,\"client\":\"a\\nb\"}"));

    [TestCase(10_000, 0)]
    [TestCase(10_001, 1)]
    [TestCase(10_500, 500)]
    public void LinesPastTheLimit_AreDroppedAndCounted(int waiting, int dropped)
    {
        using var output = new PausedWriter();

        var lines = Printed(output, asJson: true, log =>
        {
            log.Write(Opened);
            Assert.That(output.Reached.Wait(TimeSpan.FromMinutes(1)));
            for (var n = 0; n < waiting; n++)
            {
                log.Write(Opened);
            }

            output.Resumed.Set();
        }).Select(line => JsonNode.Parse(line)).ToLookup(line => (string)line["event"]);

        Assert.That(lines["opened"].Count(), Is.EqualTo(10_001));
        Assert.That(lines["dropped"].Sum(line => (int)line["lines"]), Is.EqualTo(dropped));
    }

    [Test]
    public void FullDisk_CostsOnlyItsOwnLines()
    {
        using var output = new OnceFullWriter();

        var lines = Printed(output, asJson: false, log =>
        {
            log.Write(new("lost", "first"));
            log.Write(new("kept", "second"));
        });

        Assert.That(lines, Is.EqualTo(new[] { "cosim: second" }));
    }

    private static string[] Printed(StringWriter output, bool asJson, Action<ServerLog> write)
    {
        using (var log = new ServerLog(output, asJson))
        {
            write(log);
        }

        return output.ToString().Split('\n')[..^1];
    }

    private sealed class PausedWriter : StringWriter
    {
        public ManualResetEventSlim Reached { get; } = new();

        public ManualResetEventSlim Resumed { get; } = new();

        public override void WriteLine(string? value)
        {
            Reached.Set();
            Resumed.Wait(TimeSpan.FromMinutes(1));
            base.WriteLine(value);
        }
    }

    private sealed class OnceFullWriter : StringWriter
    {
        private int writes;

        public override void WriteLine(string? value) => base.WriteLine(writes++ > 0 ? value : throw new IOException());
    }
}
