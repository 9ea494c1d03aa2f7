namespace CoSim.Bridge.Tests;

/// <summary>
/// Plays a simulator's part: it throws seeded pins and task calls at two chips through the bridge, keeps their alarms,
/// resolves their buses, and records all that a user could see.
/// </summary>
internal sealed class RandomBench(Part part, int seed, bool hasStrengths)
{
    private const int Chips = 2;

    private readonly Random random = new(seed);
    private readonly PriorityQueue<int, (Time, int)> alarms = new();
    private readonly Pins[] driven = new Pins[Chips];
    private readonly Outputs[] outputs = new Outputs[Chips];
    private Simulation simulation;
    private int calls;

    /// <summary>Every change of an output, and the result of every task.</summary>
    public List<string> Seen { get; } = [];

    public List<string> Printed { get; } = [];

    /// <summary>For each line, how many calls the simulator had made. That places it among a bench's own lines.</summary>
    public List<int> PrintedDuring { get; } = [];

    /// <summary>As the glue does, it leaves in the queue each sample that can wait.</summary>
    public bool UsesQueue { get; init; } = true;

    /// <summary>A simulator may ring an alarm after the bench's changes of that instant, or before them.</summary>
    public bool RingsLast { get; init; }

    public int Queued { get; private set; }

    public Report Run(int steps, params (string Name, string Value)[] variables)
    {
        using var scratch = new Scratch();
        var environment = variables.Append((Name: "COSIM_REPORT", Value: scratch["report.json"])).ToDictionary();
        simulation = new(hasStrengths, environment.GetValueOrDefault, (line, _) =>
        {
            Printed.Add(line);
            PrintedDuring.Add(calls);
        });
        for (var chip = 0; chip < Chips; chip++)
        {
            int? grade = part.Grades.Count == 0 ? null : part.Grades[random.Next(part.Grades.Count)];
            var instance = new InstanceRequest($"tb.chip{chip}", part.Name, grade, "power_up=skip init=random");
            simulation.Add(new(instance, $"{Product.Version}", part.Pins.Bits));
            alarms.Enqueue(chip, (Time.Zero, chip));
        }

        simulation.Start();
        var now = Time.Zero;
        for (var step = 0; step < steps; step++)
        {
            RingAlarms(until: RingsLast ? now - new Time(1) : now);
            Stir(random.Next(Chips), now);
            now += NextDelay();
        }

        RingAlarms(until: now += Time.Us(1));
        simulation.End(now, interrupted: false);
        simulation.Close(benchFailed: false);
        return Report.Read(scratch["report.json"]);
    }

    /// <summary>
    /// Mostly slow enough to be legal, so that data does come out; at times the same instant, or very soon after.
    /// </summary>
    private Time NextDelay() => random.Next(100) switch
    {
        < 15 => Time.Zero,
        < 20 => new(random.Next(1, 4)),
        < 45 => Time.Ns(5 * random.Next(1, 5)),
        < 99 => new(random.Next(1000, 120_000)),
        _ => Time.Ms(random.Next(5)),
    };

    private void Stir(int chip, Time now)
    {
        if (random.Next(30) == 0)
        {
            var task = (BackdoorTask)random.Next(5);
            var data = (uint)(task == BackdoorTask.SetChecks ? random.Next(4) : random.Next());
            Seen.Add($"{now} {chip} {task} {simulation.RunTask(chip, now, task, new((uint)random.Next(1024)), new(data))}");
            return;
        }

        if (random.Next(30) == 0)
        {
            var output = part.Pins.Driven().ElementAt(random.Next(part.Pins.Driven().Count()));
            var isClaim = output.Direction == PinDirection.Inout && random.Next(2) == 0;
            var mask = new Word(random.Next(2) == 0 ? 0 : uint.MaxValue);
            simulation.RunPinTask(chip, now, isClaim ? BackdoorTask.Driving : BackdoorTask.Sampled, output.Name, mask);
            return;
        }

        // The first pins of every part are its busiest strobes. An SDRAM has one, and does nothing unless it is enabled.
        var isSdram = part.Pins.Any(one => one.Name == "cke");
        var pin = part.Pins[random.Next(random.Next(2) == 0 ? isSdram ? 1 : 3 : part.Pins.Count)];
        var value = (pin.Width == 1 ? ~driven[chip][pin].Value : (uint)random.Next(4)) & Word.Ones(pin.Width);
        if (isSdram && pin.Name is "cke" or "cs_n" or "dqm" && random.Next(8) > 0)
        {
            value = pin.Name == "cke" ? 1u : 0;
        }

        driven[chip] = random.Next(100) switch
        {
            < 70 when pin.Direction == PinDirection.Inout && hasStrengths => driven[chip].Release(pin),
            < 70 when pin.Direction == PinDirection.Inout => driven[chip].Drive(pin, default),
            < 2 when hasStrengths => driven[chip].Drive(pin, new(0, 1)),
            _ => driven[chip].Drive(pin, new(value)),
        };
        Sample(chip, now);
    }

    private void Sample(int chip, Time now)
    {
        var (ours, its) = (driven[chip], outputs[chip]);
        var fight = ours.Driven & its.Strong & ((ours.Value ^ its.Value) | ours.Unknown | its.Unknown);
        var nets = hasStrengths
            ? ours.With(its.Strong, new(its.Value, its.Unknown | fight, its.Strong))
            : new((ours.Value | its.Value) ^ its.Value, 0, ulong.MaxValue);
        var queue = simulation.Queue;
        if (UsesQueue && queue.Watches[chip].LetsWait(nets) && queue.Count < queue.Samples.Length)
        {
            queue.Samples[(int)queue.Count++] = new() { Time = now, Module = chip, Nets = nets };
            Queued++;
            return;
        }

        SetAlarm(chip, now, simulation.Sample(chip, now, nets));
    }

    private void RingAlarms(Time until)
    {
        while (alarms.TryPeek(out var chip, out var at) && at.Item1 <= until)
        {
            alarms.Dequeue();
            var shown = outputs[chip];
            SetAlarm(chip, at.Item1, simulation.Wake(chip, at.Item1, ref shown));
            if (shown != outputs[chip])
            {
                Seen.Add($"{at.Item1} {chip} {outputs[chip] = shown}");
                Sample(chip, at.Item1);
            }
        }
    }

    private void SetAlarm(int chip, Time now, Time delay)
    {
        calls++;
        if (delay > Time.Zero)
        {
            alarms.Enqueue(chip, (now + delay, chip));
        }
    }
}
