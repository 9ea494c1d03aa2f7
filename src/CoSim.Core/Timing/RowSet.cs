using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CoSim.Core;

/// <summary>Some of the rows of a rule table, as bits in one register.</summary>
internal readonly struct RowSet(Vector128<ulong> bits)
{
    public const int Capacity = 128;

    private readonly Vector128<ulong> bits = bits;

    public bool IsEmpty
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => bits == Vector128<ulong>.Zero;
    }

    /// <summary>Rows 0 to 63.</summary>
    public ulong Low => bits.ToScalar();

    public ulong High => bits.GetElement(1);

    /// <summary>The lowest row of a set that is not empty.</summary>
    public int First => Low != 0 ? BitOperations.TrailingZeroCount(Low) : 64 + BitOperations.TrailingZeroCount(High);

    public static RowSet Of(int row) => new(Vector128<ulong>.Zero.WithElement(row / 64, 1UL << row));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static RowSet operator |(RowSet a, RowSet b) => new(a.bits | b.bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static RowSet operator &(RowSet a, RowSet b) => new(a.bits & b.bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static RowSet operator -(RowSet a, RowSet b) => new(Vector128.AndNot(a.bits, b.bits));

    public Enumerator GetEnumerator() => new(this);

    public struct Enumerator(RowSet rest)
    {
        public int Current { get; private set; }

        public bool MoveNext()
        {
            if (rest.IsEmpty)
            {
                return false;
            }

            rest -= Of(Current = rest.First);
            return true;
        }
    }
}
