using System.CommandLine;

namespace CoSim.Cli.Tests;

internal sealed class UsageTests
{
    private static readonly RootCommand Root = [RunCommand.Create([]), CheckCommand.Create(), DoctorCommand.Create()];

    [TestCase("", "no command was given. Valid commands: run, check, doctor.")]
    [TestCase("rnu tb.v", "unknown command 'rnu'.")]
    [TestCase("run --fast tb.v", "run: unknown option '--fast'. Valid options: ")]
    [TestCase("run --margin=2 tb.v", "It is a part's option: set COSIM_OPTIONS=margin=VALUE.")]
    [TestCase("check a.vcd --part ks7308 --on-violation stop", "give --options on_violation=VALUE.")]
    [TestCase("run tb.v -hierarchical", "unknown option '-hierarchical'.")]
    [TestCase("doctor now", "doctor: unexpected argument 'now'.")]
    [TestCase("check a.vcd", "Try `cosim check --help`.")]
    public void Mistake_IsNamed(string line, string message) => Assert.That(
        () => Check(line), Throws.TypeOf<InputException>().With.Message.Contains(message));

    [TestCase("run tb.v")]
    [TestCase("check - --part ks7308")]
    [TestCase("check --fast --help")]
    [TestCase("run -h")]
    [TestCase("run tb.v --sim-arg -hierarchical")]
    public void GoodLineOrACallForHelp_IsAccepted(string line) =>
        Assert.That(() => Check(line), Throws.Nothing);

    private static void Check(string line) => Usage.Check(Root.Parse(line), line.Split(' '));
}
