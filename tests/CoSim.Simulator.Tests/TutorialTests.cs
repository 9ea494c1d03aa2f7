using System.Text.RegularExpressions;

namespace CoSim.Simulator.Tests;

internal sealed class TutorialTests
{
    [Test]
    public void WritingAPart_WorksAsPrinted_InBothSimulators()
    {
        using var scratch = new Scratch();
        var page = File.ReadAllText(Repository.File("docs/writing-a-part.md"));
        string Blocks(string kind) => string.Concat(
            page.Split("```").Where(block => block.StartsWith($"{kind}\n", StringComparison.Ordinal))
                .Select(block => block[(kind.Length + 1)..]));

        // The trap frees the output pipes if a command fails while the server runs.
        var script = $"trap 'kill $(jobs -p) 2>/dev/null || true' EXIT\n{Blocks("sh")}";
        var outcome = Job.Run(["bash", "-euc", script], scratch.Folder, $"checkout={Repository.Root}").Exits(0);
        int Count(string text) => Regex.Count(outcome.Output, Regex.Escape(text));

        Assert.That(outcome.Output, Does.Match(@"tWP +\| min +\| 40 +\| 50 "));
        Assert.That(Count("(SRAM-55): clean"), Is.EqualTo(2), outcome.Output);
        Assert.That(Count("16 of 16 words are right."), Is.EqualTo(2), outcome.Output);
        Assert.That(Count(Blocks("text")), Is.EqualTo(2), outcome.Output);
        Assert.That(Count("15 of 16 words are right."), Is.EqualTo(2), outcome.Output);
        Assert.That(outcome.Output, Does.Contain("Icarus exits 1").And.Contain("Verilator exits 1"));
        Assert.That(outcome.Output + outcome.Errors, Does.Not.Contain("%Warning").And.Not.Contain("warning:"));
    }
}
