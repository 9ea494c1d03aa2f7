using System.Diagnostics.CodeAnalysis;

namespace CoSim.Devices.Tests;

/// <summary>
/// One chip in a real <see cref="Session"/>, driven as a timing diagram in nanoseconds. Changes can be drawn in any
/// order. They reach the chip, one step for each instant, when a test looks at that time or a later one.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "A session in this process holds nothing to release.")]
internal sealed class Chip
{
    /// <summary>One picosecond, the least step past a limit.</summary>
    public const double Ps = 0.001;

    private readonly Session session;
    private readonly PriorityQueue<(Pin Pin, Signal Signal), (Time Time, int Order)> drawn = new();
    private readonly List<Finding> found = [];
    private Pins pins = Pins.Floating;
    private Time now;
    private int order;

    public Chip(Part part, int? grade = null, string options = "", bool seesTurnaround = true)
    {
        Part = part;
        var request = new SessionRequest([new("tb.chip", part.Name, grade, options)], SeesTurnaround: seesTurnaround);
        session = new([part], request, (_, finding) => found.Add(finding), (_, cycle) => Logged.Add(cycle));
    }

    public Part Part { get; }

    /// <summary>The steps that have reached the chip, for a test that replays them.</summary>
    public List<(Time Time, Pins Pins)> Steps { get; } = [];

    /// <summary>With <c>log=cycles</c>, the cycles that have ended.</summary>
    public List<LoggedCycle> Logged { get; } = [];

    /// <summary>Violations and warnings, once everything drawn so far has run.</summary>
    public IReadOnlyList<Finding> Findings
    {
        get
        {
            RunUntil(Time.Limit);
            return found;
        }
    }

    /// <summary>The rule of each of the <see cref="Findings"/>.</summary>
    public IReadOnlyList<string> Broken => [.. Findings.Select(finding => finding.Rule)];

    /// <summary>Draws changes. Of two for one pin at one instant, the one drawn later wins.</summary>
    public void At(double ns, params ReadOnlySpan<(string Pin, Signal Signal)> changes)
    {
        foreach (var (pin, signal) in changes)
        {
            drawn.Enqueue((Part.Pins[IndexOf(pin)], signal), (Time.Ns(ns), order++));
        }
    }

    /// <summary>What a flop would take from an output: data counts from its access time to the end of its hold.</summary>
    public Signal Sample(double ns, string pin, int lane = 0)
    {
        var drive = DriveAt(ns, pin, lane);
        return drive.State switch
        {
            DriveState.Off => Signal.Z,
            DriveState.Data => drive.Word,
            _ => Signal.X,
        };
    }

    /// <summary>The drive behind <see cref="Sample"/>, with its strength and its two-state stand-in.</summary>
    public Drive DriveAt(double ns, string pin, int lane = 0)
    {
        var time = Time.Ns(ns);
        RunUntil(time);
        Assert.That(time, Is.GreaterThanOrEqualTo(now), "the diagram has already run past this sample");
        var schedule = session.Output(0, IndexOf(pin), lane);
        var drives = schedule.Drives;
        for (var i = drives.Length - 1; i >= 0; i--)
        {
            if (drives[i].State == DriveState.Data && drives[i].Time <= time
                && (i + 1 == drives.Length || time <= drives[i + 1].Time))
            {
                return drives[i];
            }
        }

        return schedule.At(time);
    }

    /// <summary>With a <paramref name="lane"/>, expects that lane's bits of the word, and Z on the other lanes.</summary>
    public void Expect(double ns, string pin, Signal want, int? lane = null)
    {
        var (got, wanted) = ("", "");
        foreach (var (index, bits) in Part.Pins[IndexOf(pin)].Lanes.Index())
        {
            got = Sample(ns, pin, index).Bits(bits.Width) + got;
            wanted = ((lane ?? index) == index ? want >> (index * bits.Width) : Signal.Z).Bits(bits.Width) + wanted;
        }

        Assert.That(got, Is.EqualTo(wanted), $"{pin} at {Time.Ns(ns)}");
    }

    /// <summary>Expects an output to turn from one value to another between <paramref name="ns"/> and 1 ps later.</summary>
    public void ExpectEdge(double ns, string pin, Signal until, Signal then)
    {
        Expect(ns, pin, until);
        Expect(ns + Ps, pin, then);
    }

    public Word Peek(double ns, int address) => session.Peek(RunBefore(ns), 0, (uint)address);

    public void ExpectStored(double ns, int address, Signal want) => Assert.That(
        ((Signal)Peek(ns, address)).Bits(Part.WordWidth), Is.EqualTo(want.Bits(Part.WordWidth)), $"word 0x{address:X}");

    public void Poke(double ns, int address, Signal word) =>
        session.Poke(RunBefore(ns), 0, (uint)address, new(word.Value, word.Unknown));

    public Marker Marker(double ns)
    {
        RunUntil(Time.Ns(ns));
        return session.Marker(0);
    }

    public void SetChecks(double ns, bool on) => session.SetChecks(RunBefore(ns), 0, on);

    /// <summary>
    /// Runs everything drawn, and ends the simulation then or at <paramref name="ns"/>, whichever is later.
    /// </summary>
    public DeviceReport End(double ns = 0)
    {
        RunUntil(Time.Limit);
        return session.End(Time.Max(now, Time.Ns(ns)))[0];
    }

    /// <summary>Expects exactly these violations and warnings so far, in order. With no rule, expects a clean run.</summary>
    public void ExpectFindings(params string[] rules) => Assert.That(
        Broken, Is.EqualTo(rules), string.Join('\n', found.Select(one => $"{one.Time}  {one.Rule}: {one.Message}")));

    private int IndexOf(string pin)
    {
        for (var index = 0; index < Part.Pins.Count; index++)
        {
            if (Part.Pins[index].Name == pin)
            {
                return index;
            }
        }

        throw new ArgumentException($"{Part.Name} has no pin '{pin}'.", nameof(pin));
    }

    /// <summary>A backdoor call comes before the step of the same time.</summary>
    private Time RunBefore(double ns)
    {
        RunUntil(Time.Ns(ns - Ps));
        return now = Time.Ns(ns);
    }

    private void RunUntil(Time limit)
    {
        while (drawn.TryPeek(out _, out var next) && next.Time <= limit)
        {
            now = next.Time;
            while (drawn.TryPeek(out var change, out next) && next.Time == now)
            {
                var (pin, (value, unknown, isDriven)) = change;
                pins = pins.Drive(pin, new(value, unknown));
                pins = isDriven ? pins : pins with { Driven = pins.Driven & ~pin.Mask };
                drawn.Dequeue();
            }

            Steps.Add((now, pins));
            session.Step(now, [new(0, pins)]);
        }
    }
}
