using System.Runtime.CompilerServices;
using CoSim.Core;
using static CoSim.Protocol.StepPacker;

namespace CoSim.Protocol;

/// <summary>Reads what a <see cref="StepPacker"/> wrote, for one stream.</summary>
/// <param name="isPredicted">For each chip, whether its steps may come packed.</param>
internal sealed class StepUnpacker(bool[] isPredicted)
{
    private readonly Pins[] last = new Pins[isPredicted.Length];

    /// <summary>Takes the first entry off <paramref name="entries"/>, and moves <paramref name="time"/> on to it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PinChange Next(ref ReadOnlySpan<byte> entries, ref Time time)
    {
        var head = Read(ref entries);
        var chip = head >> FlagBits;
        if (chip >= (ulong)last.Length || !isPredicted[chip])
        {
            throw NotPredicted(chip);
        }

        time += new Time((long)Read(ref entries));
        ref var pins = ref last[chip];
        var value = pins.Value ^ ((head & ValueFlag) != 0 ? Read(ref entries) : 0);
        var unknown = pins.Unknown ^ ((head & UnknownFlag) != 0 ? Read(ref entries) : 0);
        var driven = pins.Driven ^ ((head & DrivenFlag) != 0 ? Read(ref entries) : 0);
        pins = new(value, unknown, driven);
        return new((int)chip, new(value, unknown, driven));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Read(ref ReadOnlySpan<byte> entries)
    {
        var number = 0UL;
        for (var at = 0; at < entries.Length && at < 10; at++)
        {
            number |= (entries[at] & 0x7FUL) << (7 * at);
            if (entries[at] < 0x80)
            {
                entries = entries[(at + 1)..];
                return number;
            }
        }

        throw new InputException("an entry of a PackedSteps message is cut short, or holds a number of over ten bytes.");
    }

    private static InputException NotPredicted(ulong chip) =>
        new($"a PackedSteps message names instance {chip}, which is no predicted chip of this simulation.");
}
