using System.Runtime.CompilerServices;

namespace CoSim.Core;

/// <summary>One line of the cycle log: when the cycle began, and what it did.</summary>
internal sealed record LoggedCycle(Time Start, string Text);

/// <summary>
/// The cycles of one chip, as its device decodes them. One is under way at a time, and it is counted and logged when
/// it ends. The last few are kept, to show what led up to a violation.
/// </summary>
public sealed class CycleLog
{
    private const int Shown = 16;

    /// <summary>
    /// The diagram of a worst case is copied some timesteps late, and the cycles before it must still be here.
    /// </summary>
    private const int Kept = 128;
    private const int Slots = 2 * Kept;

    private readonly IReadOnlyList<CycleType> listed;
    private readonly (CycleType? Type, long Count, Time Duration)[] tallies;
    private readonly Action<LoggedCycle>? print;
    private readonly int firstId;
    private Entries recent;
    private bool isUnderWay;
    private long ended;

    internal CycleLog(IReadOnlyList<CycleType> types, Action<LoggedCycle>? print)
    {
        (listed, this.print) = (types, print);
        firstId = types.Count == 0 ? 0 : types.Min(type => type.Id);
        tallies = new (CycleType?, long, Time)[types.Count == 0 ? 0 : types.Max(type => type.Id) + 1 - firstId];
        foreach (var type in types)
        {
            tallies[type.Id - firstId].Type = type;
        }
    }

    /// <summary>The name of the cycle under way. It is empty between cycles.</summary>
    internal string Current => isUnderWay ? tallies[Next.Type].Type!.Name : "";

    /// <summary>The cycle under way is built in the slot that it will keep once it has ended.</summary>
    private ref Entry Next
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref recent[(int)ended & (Slots - 1)];
    }

    /// <summary>
    /// Ends the cycle under way, if any, and starts another. The words are the values of its type's fields, such as the
    /// row and the column.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Begin(Time now, CycleType type, Word a = default, Word b = default, Word c = default, Word d = default)
    {
        End(now);
        Next.Start = now;
        Name(type, a, b, c, d);
        isUnderWay = true;
    }

    /// <summary>The cycle under way has turned out to be of this type. With none under way, it does nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Become(CycleType type, Word a = default, Word b = default, Word c = default, Word d = default)
    {
        if (isUnderWay)
        {
            Name(type, a, b, c, d);
        }
    }

    /// <summary>
    /// Says whether the read under way has driven its word onto the pins. That word is the last field of its cycle type.
    /// </summary>
    [Experimental(Unsettled.Id)]
    public void Drove(bool hasDriven) => Next.Detail = hasDriven ? 0 : CycleType.Undriven;

    /// <summary>What the cycle under way has besides its words, for <see cref="CycleType.Text"/>. It starts as 0.</summary>
    [Experimental(Unsettled.Id)]
    public uint Detail
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Next.Detail;
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set => Next.Detail = value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void End(Time now)
    {
        if (isUnderWay)
        {
            isUnderWay = false;
            Record(now);
        }
    }

    /// <summary>Logs something that takes no time, and leaves the cycle under way alone.</summary>
    public void Note(Time now, CycleType type, Word a = default, Word b = default, Word c = default, Word d = default)
    {
        var underWay = Next;
        Name(type, a, b, c, d);
        Next.Start = now;
        Record(now);
        Next = underWay;
    }

    /// <summary>The last cycles, oldest first, and then the one under way.</summary>
    internal List<LoggedCycle> Recent()
    {
        var lines = new List<LoggedCycle>();
        for (var i = Math.Max(0, ended - Shown); i < ended + (isUnderWay ? 1 : 0); i++)
        {
            lines.Add(Describe(recent[(int)(i % Slots)]));
        }

        return lines;
    }

    /// <summary>Copies the last cycles that began by a time, oldest first, and returns how many.</summary>
    internal int CopyRecent(Span<Entry> copies, Time until)
    {
        var count = 0;
        for (var i = isUnderWay ? ended : ended - 1; i >= Math.Max(0, ended - Kept) && count < copies.Length; i--)
        {
            ref readonly var entry = ref recent[(int)(i % Slots)];
            if (entry.Start <= until)
            {
                copies[count++] = entry;
            }
        }

        copies[..count].Reverse();
        return count;
    }

    /// <summary>
    /// A function that turns a copied entry into text. It does not refer to the chip, so a report can outlive that.
    /// </summary>
    internal Func<Entry, LoggedCycle> Describer()
    {
        var types = tallies;
        return entry => entry.Describe(types[entry.Type].Type!);
    }

    internal CycleCount[] Report() =>
    [
        .. listed.Where(type => type.Role != CycleRole.Uncounted)
            .Select(type => new CycleCount(type.Name, type.Role, tallies[IdOf(type)].Count, tallies[IdOf(type)].Duration)),
    ];

    private static ArgumentException Unlisted(CycleType type) => new($"the part does not list the cycle '{type.Name}'.");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int IdOf(CycleType type) =>
        type.Id - firstId is var id && (uint)id < (uint)tallies.Length && tallies[id].Type is not null
            ? id
            : throw Unlisted(type);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Name(CycleType type, Word a, Word b, Word c, Word d)
    {
        ref var entry = ref Next;
        (entry.Type, entry.A, entry.B, entry.C, entry.D, entry.Detail) = (IdOf(type), a, b, c, d, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Record(Time end)
    {
        ref readonly var entry = ref Next;
        ref var tally = ref tallies[entry.Type];
        (tally.Count, tally.Duration) = (tally.Count + 1, tally.Duration + (end - entry.Start));
        ended++;
        print?.Invoke(Describe(entry));
    }

    private LoggedCycle Describe(in Entry entry) => entry.Describe(tallies[entry.Type].Type!);

    internal struct Entry
    {
        public Time Start;
        public int Type;
        public uint Detail;
        public Word A, B, C, D;

        public readonly LoggedCycle Describe(CycleType type) => new(Start, type.Describe([A, B, C, D], Detail));
    }

    [InlineArray(Slots)]
    private struct Entries
    {
        private Entry first;
    }
}
