using System.Runtime.CompilerServices;

namespace CoSim.Core;

/// <summary>A chip's last timesteps, numbered from the start of the run.</summary>
internal struct StepRing
{
    private const int Depth = 256;

    private readonly Timestep[] steps = new Timestep[Depth];

    public StepRing(Time began) => steps[Count++] = new(began, Pins.Floating);

    public long Count { get; private set; }

    public readonly long Oldest => Math.Max(0, Count - Depth);

    public readonly Timestep this[long step] => steps[step & (Depth - 1)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Time now, in Pins pins) =>
        steps[Count++ & (Depth - 1)] = new(now, new(pins.Value, pins.Unknown, pins.Driven));

    /// <summary>The last step up to <paramref name="last"/> that is no later than a time, if it is still kept.</summary>
    public readonly long? Find(Time time, long last)
    {
        while (last >= Oldest && this[last].Time > time)
        {
            last--;
        }

        return last < Oldest ? null : last;
    }

    /// <summary>
    /// The steps from <paramref name="first"/> to <paramref name="last"/>. If they wrap round the end of the ring, the
    /// later ones are in <paramref name="rest"/>.
    /// </summary>
    public readonly ReadOnlySpan<Timestep> Slice(long first, long last, out ReadOnlySpan<Timestep> rest)
    {
        var (start, length) = ((int)(first & (Depth - 1)), (int)(last + 1 - first));
        rest = steps.AsSpan(0, Math.Max(0, start + length - Depth));
        return steps.AsSpan(start, length - rest.Length);
    }
}
