using System.Numerics;

namespace CoSim.Core;

/// <summary>The stuck bits, stuck address lines and random flips of one memory. None of them is ever reported.</summary>
[Experimental(Unsettled.Id)]
public sealed class CellFaults
{
    private readonly Dictionary<int, Stuck> ofWord = [];
    private readonly Stuck ofEveryWord;
    private readonly Stuck lines;
    private readonly int columns;
    private readonly double flipRate;
    private readonly SeededNumbers numbers;

    /// <summary>
    /// The index of the last random number. It counts down, because the initial contents use the indexes from 0 up.
    /// </summary>
    private long draws;

    private CellFaults(FaultOptions options, Settings settings)
    {
        (lines, columns) = (options.StuckLines(settings), options.Columns);
        (flipRate, numbers) = (FaultOptions.FlipRateOf(settings), new(settings));
        foreach (var (address, bit) in options.StuckBits(settings))
        {
            if (address is { } word)
            {
                ofWord[word] = ofWord.GetValueOrDefault(word).And(bit);
            }
            else
            {
                ofEveryWord = ofEveryWord.And(bit);
            }
        }
    }

    /// <summary>Null if no fault is asked for, so that a good memory is not slowed.</summary>
    public static CellFaults? Of(FaultOptions options, Settings settings) =>
        options.All.All(option => settings[option] == option.Default) ? null : new(options, settings);

    /// <summary>
    /// The row that is really selected when the controller asks for this one, given the stuck address lines.
    /// </summary>
    public int Row(int row) => (int)lines.Force((uint)(row * columns)) / columns;

    /// <summary>The column that is really selected when the controller asks for this one.</summary>
    public int Column(int column) => (int)lines.Force((uint)column) & (columns - 1);

    /// <summary>What a cell gives when it holds <paramref name="word"/>.</summary>
    public Word Read(int address, Word word) => ofEveryWord.And(ofWord.GetValueOrDefault(address)).Force(word);

    /// <summary>
    /// What a cell holds after <paramref name="bits"/> of it were written, with any random flip. <paramref name="word"/>
    /// is what it should hold.
    /// </summary>
    public Word Written(Word word, uint bits)
    {
        var (draw, candidates) = (numbers[--draws], bits & ~word.Unknown);
        if ((draw >> 11) >= flipRate * (1L << 53) || candidates == 0)
        {
            return word;
        }

        for (var skips = (uint)draw % BitOperations.PopCount(candidates); skips > 0; skips--)
        {
            candidates &= candidates - 1;
        }

        return word with { Value = word.Value ^ (1u << BitOperations.TrailingZeroCount(candidates)) };
    }
}
