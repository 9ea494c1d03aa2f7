namespace CoSim.Protocol.Tests;

internal sealed class StepPackerTests
{
    [Test]
    public void Entries_AreAsTheProtocolDescribes()
    {
        var packer = new StepPacker(chips: 20, capacity: 100);

        packer.Add(new(1000), new(0, new(5, 0, 0x80)));
        packer.Add(new(1300), new(17, new(0, 1, 0)));
        packer.Add(new(1300), new(0, new(4, 0, 0x80)));

        var command = packer.Take();
        Assert.That(command.TimePs, Is.EqualTo(1000));
        Assert.That(
            Convert.ToHexString(command.PackedSteps.Entries.Span),
            Is.EqualTo("0500058001" + "8A01AC0201" + "010001"));
    }

    [Test]
    public void AnySteps_ComeBackTheSame_HoweverTheyAreSplit([Range(1, 5)] int seed)
    {
        const int Chips = SessionRequest.MaxInstances;
        var (random, now) = (new Random(seed), Time.Zero);
        var packer = new StepPacker(Chips, 100 * StepPacker.MaxEntryBytes);
        var unpacker = new StepUnpacker([.. Enumerable.Repeat(true, Chips)]);
        ulong Mask() => random.Next(3) == 0 ? 0 : (ulong)random.NextInt64(long.MinValue, long.MaxValue) >> random.Next(64);
        for (var message = 0; message < 100; message++)
        {
            List<(Time Time, PinChange Change)> sent =
            [
                .. Enumerable.Range(0, random.Next(1, 100)).Select(_ => (
                    now += new Time((long)(Mask() >> 17)),
                    new PinChange(random.Next(2) * random.Next(Chips), new(Mask(), Mask(), Mask())))),
            ];
            sent.ForEach(step => packer.Add(step.Time, step.Change));

            var (command, received) = (packer.Take(), new List<(Time, PinChange)>());
            var time = new Time(command.TimePs);
            for (var entries = command.PackedSteps.Entries.Span; !entries.IsEmpty;)
            {
                var change = unpacker.Next(ref entries, ref time);
                received.Add((time, change));
            }

            Assert.That(received.SequenceEqual(sent), $"message {message}");
        }
    }
}
