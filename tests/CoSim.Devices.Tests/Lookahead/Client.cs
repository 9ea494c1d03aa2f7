namespace CoSim.Devices.Tests;

/// <summary>
/// Uses a device's lookahead as a remote client does, and holds it to its promise: after each step that did not wake
/// the device, the client's schedules must be the device's own.
/// </summary>
internal sealed class Client : IDisposable
{
    private readonly Session session;
    private readonly Pin[] outputs;
    private readonly Schedule[] schedules;
    private Lookahead? lookahead;
    private Pins pins = Pins.Floating;

    public Client(Part part, string options)
    {
        session = new([part], new([new("tb.chip", part.Name, null, options)]), (_, _) => { });
        outputs = [.. part.Pins.Where(pin => pin.Direction != PinDirection.Input)];
        schedules = [.. part.Pins.Select(_ => new Schedule())];
    }

    public int RoundTrips { get; private set; }

    public int Queued { get; private set; }

    public void Step(Time now, Pins next)
    {
        bool IsMispredicted(Pin pin) =>
            !Future(schedules[pin.Index], now).SequenceEqual(Future(session.Output(0, pin.Index), now));

        var isQueued = lookahead?.TryPlay(now, new(pins, next), schedules) ?? false;
        session.Step(now, [new(0, next)]);
        if (!isQueued)
        {
            Synchronise();
        }
        else if (Array.Find(outputs, IsMispredicted) is { } wrong)
        {
            var changed = session.Instances[0].Pins
                .Where(pin => pins[pin] != next[pin])
                .Select(pin => $"{pin.Name}={next[pin].Value:x}");
            Assert.That(Future(schedules[wrong.Index], now), Is.EqualTo(Future(session.Output(0, wrong.Index), now)),
                $"{wrong.Name} after {string.Join(' ', changed)} at {now}");
        }

        (pins, Queued) = (next, Queued + (isQueued ? 1 : 0));
    }

    public void Backdoor(Action<Session> call)
    {
        call(session);
        Synchronise();
    }

    public DeviceReport End(Time now) => session.End(now)[0];

    public void Dispose() => session.Dispose();

    private static List<Drive> Future(Schedule schedule, Time now) =>
        [schedule.At(now) with { Time = now }, .. schedule.Drives.ToArray().Where(drive => drive.Time > now)];

    private void Synchronise()
    {
        RoundTrips++;
        lookahead = session.LookAhead(0, 512);
        Array.ForEach(outputs, pin => schedules[pin.Index].Replace(session.Output(0, pin.Index).Drives));
    }
}
