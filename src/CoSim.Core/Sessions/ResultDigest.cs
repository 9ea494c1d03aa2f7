using System.Runtime.CompilerServices;

namespace CoSim.Core;

/// <summary>
/// A running hash of all that a bench can see of one chip: its outputs, findings, logged cycles and backdoor answers.
/// Two copies of a chip that were given the same calls have the same value, unless they behaved differently.
/// </summary>
internal sealed class ResultDigest(Schedule[] outputs)
{
    private readonly long[] revisions = new long[outputs.Length];

    public ulong Value { get; private set; }

    /// <summary>Takes in each output whose schedule has changed.</summary>
    public void AddOutputs(Time now)
    {
        for (var index = 0; index < outputs.Length; index++)
        {
            if (outputs[index].Revision == revisions[index])
            {
                continue;
            }

            revisions[index] = outputs[index].Revision;
            var hash = Mix(Mix(Value, now.Ps), index);
            foreach (ref readonly var drive in outputs[index].Drives)
            {
                hash = Mix(Mix(hash, (drive.Time.Ps << 2) | (long)drive.State), Bits(drive.Word));
            }

            Value = hash;
        }
    }

    public void Add(long number) => Value = Mix(Value, number);

    public void Add(Word word) => Add(Bits(word));

    public void Add(Finding finding) => Add(finding.Time, $"{finding.Rule} {finding.IsWarning} {finding.Message}");

    public void Add(Time time, string text)
    {
        Add(time.Ps);
        foreach (var letter in text)
        {
            Add(letter);
        }
    }

    private static long Bits(Word word) => ((long)word.Unknown << 32) | word.Value;

    /// <summary>
    /// Adds a number to the hash. It is one-to-one in each argument, so a single difference can never be lost.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong hash, long number)
    {
        hash = (hash ^ (ulong)number) * 0x9E37_79B9_7F4A_7C15;
        return hash ^ (hash >> 32);
    }
}
