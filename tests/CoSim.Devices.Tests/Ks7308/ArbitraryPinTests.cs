using CoSim.Devices.Ks7308;
using static CoSim.Devices.Ks7308.Ks7308Pins;

namespace CoSim.Devices.Tests.Ks7308;

/// <summary>Random pins, with X and Z and with no regard for any limit.</summary>
internal sealed class ArbitraryPinTests
{
    private const int Steps = 20_000;

    private static readonly string[] Options =
    [
        "", "power_up=skip init=random", "corrupt=off read_latency=3", "waive=unknown-input,test-mode wen_active=high",
        "write_load=wen bank_swap=written parity=six_bytes stop_bit7=1",
    ];

    /// <summary>One step in this many changes each input.</summary>
    private static readonly (Pin Pin, int Rarity)[] Inputs =
    [
        (Wck, 3), (Rck, 3), (Di, 4), (Sck, 2), (Wen, 30), (Hd, 40), (Vd, 200), (Topc, 50),
        (Si, 2), (ScsN, 80), (RstN, 1500), (Ks7308Pins.Test, 3000),
    ];

    [Test]
    public void ArbitraryPins_KeepEveryScheduleInOrder_AndNoOutputChangesBeforeItsLeastOutputDelay(
        [ValueSource(nameof(Options))] string options, [Range(1, 3)] int seed)
    {
        var part = Ks7308Part.Part;
        using var session = new Session([part], new([new("tb.fcm", part.Name, Options: options)]), (_, _) => { });
        var outputs = Enumerable.Range(0, part.Pins.Count).Where(pin => part.Pins[pin].Direction == PinDirection.Output)
            .Select(pin => session.Output(0, pin)).ToArray();
        var (random, pins, now, heldBack, replies) = (new Random(seed), Pins.Floating, Time.Zero, 0, 0);
        for (var step = 0; step < Steps; step++)
        {
            now += new Time(1 + random.Next(random.Next(2) == 0 ? 30_000 : 900_000));
            pins = Change(pins, random);
            var leastDelay = session.LeastOutputDelay(0, pins);
            var until = leastDelay == Time.Never ? Time.Never : now + leastDelay;
            var before = States(outputs, now, until);
            session.Step(now, [new(0, pins)]);
            if (!States(outputs, now, until).SequenceEqual(before) || !outputs.All(IsInOrder))
            {
                Assert.Fail($"the step at {now} changed an output too soon, or left a schedule out of order");
            }

            heldBack += leastDelay == Time.Never ? 1 : 0;
            replies += outputs[0].At(now).State == DriveState.Changing ? 1 : 0;
        }

        Assert.That(heldBack, Is.GreaterThan(Steps / 2));
        Assert.That(replies, Is.Positive, "the pins never formed a serial read");
        Assert.That(session.End(now)[0].Findings.Select(finding => finding.Message), Is.Not.Empty.And.All.EndsWith("."));
    }

    private static Pins Change(Pins pins, Random random)
    {
        foreach (var (pin, _) in Inputs.Where(input => random.Next(input.Rarity) == 0))
        {
            var level = pin.Width == 1 ? pins[pin].Value ^ 1 : (uint)random.Next(1 << pin.Width);
            pins = random.Next(40) switch
            {
                0 => pins.Release(pin),
                1 => pins.Drive(pin, new(level, (uint)random.Next(1 << pin.Width))),
                _ => pins.Drive(pin, new(level)),
            };
        }

        // Left alone, SI would seldom spell a command, and the chip would be in reset or a test mode most of the time.
        pins = random.Next(3) == 0 ? pins.Drive(Si, default) : pins;
        var rstN = new Word(pins.Level(RstN) == Level.Unknown ? 0u : 1);
        return random.Next(20) == 0 ? pins.Drive(RstN, rstN).Drive(Ks7308Pins.Test, default) : pins;
    }

    /// <summary>What each output does from one time until just before another.</summary>
    private static List<(int Output, Time Time, DriveState State)> States(Schedule[] outputs, Time from, Time until) =>
    [
        .. outputs.SelectMany((schedule, output) => schedule.Drives.ToArray()
            .Where(drive => drive.Time > from).Prepend(schedule.At(from) with { Time = from })
            .Where(drive => drive.Time < until).Select(drive => (output, drive.Time, drive.State))),
    ];

    private static bool IsInOrder(Schedule schedule)
    {
        var times = schedule.Drives.ToArray().Select(drive => drive.Time).ToList();
        return times.SequenceEqual(times.Order());
    }
}
