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

/// <summary>Which samples can wait. By default none can. It is <c>cosim_watch</c> in C.</summary>
internal readonly struct Watch
{
    private readonly ulong wires, levels, isCalm;

    private Watch(ulong wires, ulong levels, ulong isCalm) =>
        (this.wires, this.levels, this.isCalm) = (wires, levels, isCalm);

    /// <summary>Whether it was made by <see cref="While"/>.</summary>
    public bool IsCalm => isCalm != 0;

    /// <summary>Whether no sample can wait.</summary>
    public bool IsClosed => wires == 0;

    /// <summary>A sample can wait if it has all these wires at these levels.</summary>
    public static Watch While(ulong wires, ulong levels) => new(wires, levels, 1);

    /// <summary>A sample can wait if it has any of these wires at the opposite level.</summary>
    public static Watch Until(ulong wires, ulong levels) => new(wires, levels, 0);

    /// <summary>The test of <c>cosim_enqueue</c>. An unknown wire is at neither level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool LetsWait(in Pins nets)
    {
        var (others, unknown) = ((nets.Value ^ levels) & wires, nets.Unknown & wires);
        return IsCalm ? (others | unknown) == 0 : (others & ~unknown) != 0;
    }
}

/// <summary>Memory in which the glue collects the samples that cannot change an output, to spare a call for each.</summary>
internal sealed class SampleQueue
{
    private const int Capacity = 256;

    private readonly Header[] header = GC.AllocateArray<Header>(1, pinned: true);

    public SampleQueue(int modules)
    {
        Watches = GC.AllocateArray<Watch>(modules, pinned: true);
        header[0] = new(0, Capacity, AddressOf(Samples), AddressOf(Watches));
    }

    public nint Address => AddressOf(header);

    public ref long Count => ref header[0].Count;

    public Sample[] Samples { get; } = GC.AllocateArray<Sample>(Capacity, pinned: true);

    /// <summary>One for each module.</summary>
    public Watch[] Watches { get; }

    /// <summary>Empties it. The samples stay in place until the glue adds the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Sample> Take()
    {
        var taken = Samples.AsSpan(0, (int)Count);
        Count = 0;
        return taken;
    }

    private static nint AddressOf<T>(T[] pinned) => Marshal.UnsafeAddrOfPinnedArrayElement(pinned, 0);

    /// <summary>It is <c>cosim_queue</c> in C.</summary>
    private struct Header(long count, long capacity, nint samples, nint watches)
    {
        public long Count = count;
        public readonly long Capacity = capacity;
        public readonly nint Samples = samples, Watches = watches;
    }
}
