namespace CoSim.Devices.Tests.Unchanged;

internal enum Call
{
    Peek,
    Poke,
    Count,
    Pause,
    Resume,
}

/// <summary>
/// One short, seeded life of a chip, in nanoseconds. It asks no model anything, so it is the same in every build.
/// </summary>
internal abstract class Traffic
{
    private readonly List<(double Ns, string Pin, Signal Signal)> drawn = [];
    private readonly List<(double Ns, Call Call, int Address, Signal Word)> calls = [];
    private readonly List<string> options = [];
    private readonly Random random;

    protected Traffic(int seed)
    {
        random = new(seed);
        IsCareful = Chance(0.3);
        Haste = IsCareful ? Pick(0, 0, 0.005, 0.02) : Pick(0, 0.01, 0.03, 0.1, 0.1, 0.3, 0.8);
        SeesWhoDrives = !Chance(0.15);
    }

    public string Options => string.Join(' ', options);

    public bool SeesWhoDrives { get; }

    /// <summary>The rows that it stores words in.</summary>
    public int[] Rows { get; protected init; } = [0, 1];

    public Time End => Time.Ns(Now);

    /// <summary>In order of time, and then of drawing.</summary>
    public IEnumerable<(Time Time, string Pin, Signal Signal)> Changes =>
        drawn.Select(one => (Time: Time.Ns(Math.Max(0, one.Ns)), one.Pin, one.Signal)).OrderBy(one => one.Time);

    public IEnumerable<(Time Time, Call Call, int Address, Signal Word)> Calls =>
        calls.Select(one => (Time: Time.Ns(Math.Max(0, one.Ns)), one.Call, one.Address, one.Word)).OrderBy(one => one.Time);

    /// <summary>The chance that a gap between two edges is cut short.</summary>
    protected double Haste { get; }

    /// <summary>It makes few mistakes or none, so that the unknown data of one cannot hide what follows.</summary>
    protected bool IsCareful { get; }

    protected double Now { get; set; }

    public static Traffic For(string part, int seed) =>
        part == "ks7308" ? new LineMemoryTraffic(seed) : new VideoRamTraffic(part == "km428c258", seed);

    public bool Chance(double odds) => random.NextDouble() < odds;

    public int Below(int limit) => random.Next(limit);

    public T Pick<T>(params ReadOnlySpan<T> choices) => choices[random.Next(choices.Length)];

    protected bool Slips(double odds) => !IsCareful && Chance(odds);

    /// <summary>Nearly every limit is a multiple of 5 ns, so a short gap is often one, or 1 ps to either side.</summary>
    protected double Gap(double legal) => !Chance(Haste) ? legal
        : Chance(0.7) ? (5 * (Below((int)(legal / 5) + 2) - 1)) + Pick(-0.001, 0, 0, 0.001)
        : Below((int)legal + 1) + Pick(-0.001, 0, 0, 0.5);

    protected void Set(double ns, string pin, Signal signal) => drawn.Add((ns, pin, signal));

    protected void Pulse(string pin, int level, double from, double to)
    {
        Set(from, pin, level);
        Set(Math.Max(to, from + 0.001), pin, level ^ 1);
    }

    protected void Backdoor(double ns, Call call, int address = 0, Signal word = default) =>
        calls.Add((ns, call, address, word));

    protected void Option(double odds, params ReadOnlySpan<string> choices)
    {
        if (Chance(odds))
        {
            options.Add(Pick(choices));
        }
    }

    protected void CommonOptions(int address)
    {
        Option(0.7, "init=zero", "init=random", "init=random");
        Option(0.3, $"seed={Below(1000)}");
        Option(0.15, "corrupt=off");
        Option(0.1, "margin=1.5", "margin=5", "margin=0.001", "margin=20");
        Option(0.8, "log=cycles");
        Option(0.5, "markers=on");
        Option(0.08, $"stuck_bit={address}:{Below(8)}:{Below(2)}", $"stuck_bit=*:{Below(8)}:1,{address}:0:0");
        Option(0.05, "flip_rate=0.3", "flip_rate=1");
    }

    /// <summary>
    /// Damages the finished drawing as a bad design would: stray edges, X and Z, open pins and a coarse clock.
    /// </summary>
    protected void Disturb()
    {
        var (odds, pins) = (Pick(0, 0, 0, 0.002, 0.01, 0.05, 0.5), drawn.Select(one => one.Pin).Distinct().ToArray());
        var unknowns = Pick(0, 0.1, 0.5);
        foreach (var (ns, _, _) in drawn.Where(_ => Slips(odds)).ToList())
        {
            var (at, pin) = (ns + Pick(0, 0, 0.001, -0.001, Below(40) - 20, Below(400)), Pick<string>(pins));
            var level = Below(1024);
            Set(at, pin, !Chance(unknowns) ? level : Pick(Signal.X, Signal.Z, new((uint)level, 1u << Below(9))));
            if (Chance(0.6))
            {
                Set(at + Pick(0.001, 3, 10, 25, 100), pin, Chance(0.8) ? ~level & 1023 : Signal.Pulled(level));
            }
        }

        if (Slips(0.1))
        {
            var open = Pick<string>(pins);
            drawn.RemoveAll(one => one.Pin == open);
        }

        var clock = Slips(0.2) ? Pick(5, 10, 20, 25, 40, 70) : 0;
        for (var i = 0; clock > 0 && i < drawn.Count; i++)
        {
            drawn[i] = drawn[i] with { Ns = Math.Ceiling(drawn[i].Ns / clock) * clock };
        }

        // Some runs end in the middle of a cycle.
        Now = Chance(0.2) ? Math.Max(1, drawn[^(1 + Below(Math.Min(60, drawn.Count)))].Ns + Below(3)) : Now;
        Now += Slips(0.1) ? Pick(20e3, 200e3, 9e6) : 0;
    }
}
