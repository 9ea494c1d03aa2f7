using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CoSim.Core;

namespace CoSim.Bridge;

/// <summary>The nets on a module's ports at one moment. It is <c>cosim_sample</c> in C.</summary>
internal struct Sample
{
    public Time Time;
    public long Module;
    public Pins Nets;
}

/// <summary>
/// The samples that must reach the bridge at once: those with these wires at these levels, or unknown. With no wires, all
/// must. It is <c>cosim_watch</c> in C.
/// </summary>
internal readonly record struct Watch(ulong Wires, ulong Levels);

/// <summary>
/// Memory in which the glue collects the samples that cannot change an output, to spare a call for each. It is
/// <c>cosim_queue</c> in C: a count, the samples, and a <see cref="Watch"/> for each module.
/// </summary>
internal sealed class SampleQueue(int modules)
{
    public const int Capacity = 256;

    private const int SampleWords = 5, WatchWords = 2, FirstWatch = 1 + (Capacity * SampleWords);

    private readonly long[] words = GC.AllocateArray<long>(FirstWatch + (modules * WatchWords), pinned: true);

    public nint Address => Marshal.UnsafeAddrOfPinnedArrayElement(words, 0);

    public ref long Count => ref words[0];

    public Span<Sample> Samples => MemoryMarshal.Cast<long, Sample>(words.AsSpan(1, FirstWatch - 1));

    public ref Watch this[int module]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Unsafe.As<long, Watch>(ref words[FirstWatch + (module * WatchWords)]);
    }

    /// <summary>Empties it. The samples stay in place until the glue adds the next.</summary>
    public ReadOnlySpan<Sample> Take()
    {
        var taken = Samples[..(int)Count];
        Count = 0;
        return taken;
    }
}
