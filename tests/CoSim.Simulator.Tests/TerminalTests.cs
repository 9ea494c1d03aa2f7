using static CoSim.Simulator.Tests.Captures.Checker;

namespace CoSim.Simulator.Tests;

/// <summary><c>script</c> gives a command a real pseudo-terminal.</summary>
internal sealed class TerminalTests
{
    private const string Doctor = "PATH=/nonexistent \"$COSIM\" doctor";

    /// <summary>The capture's end is held back for several redraws of a progress bar.</summary>
    private const string SlowCheck = "(cat in; sleep 2) | \"$COSIM\" check - --part km428c258";

    [Test]
    public void OnATerminal_VerdictsHaveColour() =>
        Assert.That(OnATerminal(Doctor, "NO_COLOR="), Does.Contain("\e[31mFAILED\e[0m").And.Contain("\e[32mok"));

    [TestCase(Doctor, "NO_COLOR=1", "FAILED")]
    [TestCase(Doctor, "TERM=dumb", "FAILED")]
    [TestCase($"{Doctor} | cat", "NO_COLOR=", "FAILED")]
    [TestCase("\"$COSIM\" run --help", "NO_COLOR=", "Example")]
    [TestCase("\"$COSIM\" new ks7308 && \"$COSIM\" run tb.v", "NO_COLOR=1", "clean")]
    public void Otherwise_ThereIsNoEscapeCode(string command, string setting, string word) =>
        Assert.That(OnATerminal(command, setting), Does.Contain(word).And.Not.Match("\e"));

    [Category("Slow")]
    [TestCase(SlowCheck, "NO_COLOR=1")]
    [TestCase($"{SlowCheck} 2>&1 | cat", "NO_COLOR=")]
    public void Progress_IsHidden_ByNoColorOrAPipe(string command, string setting) =>
        Assert.That(OnATerminal(command, setting), Does.Contain("tRP").And.Not.Contain(" MB").And.Not.Match("\e"));

    private static string OnATerminal(string command, string setting)
    {
        using var scratch = new Scratch();
        scratch.Write("in", ShortPrecharge(Scope("tb", Wire("r", "ras_n") + Wire("c", "cas_n"))));
        string[] variables = [$"COSIM={Repository.Cosim}", "SHELL=/bin/sh", "TERM=xterm", setting];
        return Job.Run(["script", "-qec", command, "/dev/null"], scratch.Folder, variables).Output;
    }
}
