using CsCheck;
using static CoSim.Core.DriveState;

namespace CoSim.Core.Tests;

internal sealed class OutputTests
{
    private static readonly Pin Byte = new(0, "q", PinDirection.Output, 0, 8, "data");

    [Test]
    public void Data_WaitsForTheLaterOfItsOwnAccessTimeAndTheEnables([Values(20, 40)] double wordValid)
    {
        var output = new Output(Byte);

        output.Change(Time.Zero, Time.Ns(wordValid), new(0x5A));
        output.Enable(Time.Ns(3), Time.Ns(30));

        Assert.That(Changes(output), Is.EqualTo(new[] { (3.0, Turning), (Math.Max(30, wordValid), Data) }));
    }

    [Test]
    public void NextWordAnnouncedBeforeThisOneIsValid_CancelsNothing()
    {
        var output = Enabled();

        output.Change(Time.Ns(107), Time.Ns(130), new(1));
        output.Change(Time.Ns(137), Time.Ns(160), new(2));

        Assert.That(
            Changes(output)[^4..],
            Is.EqualTo(new[] { (107.0, Changing), (130, Data), (137, Changing), (160, Data) }));
    }

    [Test]
    public void DisableBeforeTheAccessTime_CancelsTheData()
    {
        var output = new Output(Byte);
        output.Enable(Time.Ns(3), Time.Ns(30));

        output.Disable(Time.Ns(10), Time.Ns(25));

        Assert.That(Changes(output), Is.EqualTo(new[] { (3.0, Turning), (10, Turning), (25, Off) }));
    }

    [Test]
    public void DisableBeforeItHasTurnedOn_LeavesItOff()
    {
        var output = new Output(Byte);
        output.Enable(Time.Ns(3), Time.Ns(30));

        output.Disable(Time.Ns(2), Time.Ns(17));

        Assert.That(Changes(output), Is.Empty);
    }

    [TestCase(112, 112)]
    [TestCase(120, 115)]
    public void SecondDisable_CanOnlyBringTheTurnOffForward(double second, double off)
    {
        var output = Enabled();

        output.Disable(Time.Ns(100), Time.Ns(115));
        output.Disable(Time.Ns(102), Time.Ns(second));

        Assert.That(Changes(output)[^1], Is.EqualTo((off, Off)));
    }

    [Test]
    public void StandIn_IsNeitherWordNorWhatEitherHeldBeforeItWasCorrupted() =>
        CsCheck.Check.Sample(Gen.Select(Gen.Byte, Gen.Byte, Gen.Byte, Gen.Byte), (old, oldSpoiled, next, nextSpoiled) =>
        {
            var (before, after) = (new Word(old).Spoil(oldSpoiled), new Word(next).Spoil(nextSpoiled));
            var output = Enabled();
            output.Change(Time.Ns(50), Time.Ns(60), before);
            output.Change(Time.Ns(100), Time.Ns(110), after);

            Assert.That(
                new uint[] { old, before.Value, next, after.Value },
                Does.Not.Contain(output.Schedule.At(Time.Ns(105)).Word.Value));
        }, seed: "0000000000a1", iter: 20_000, threads: 1);

    [Test]
    public void CorruptingTwice_DoesNotBringTheDataBack() =>
        Assert.That(new Word(0x5A).Spoil(0x0F).Spoil(0xFF), Is.EqualTo(new Word(0xA5, 0xFF)));

    private static Output Enabled()
    {
        var output = new Output(Byte);
        output.Enable(Time.Zero, Time.Ns(1));
        return output;
    }

    private static (double, DriveState)[] Changes(Output output) =>
        [.. output.Schedule.Drives[1..].ToArray().Select(drive => ((double)drive.Time.Nanoseconds, drive.State))];
}
