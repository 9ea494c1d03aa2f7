using CoSim.Core;
using CoSim.Files;

namespace CoSim.Server.Live;

/// <summary>A copy of the words around one address, and its table in hexadecimal.</summary>
internal sealed class WordWindow
{
    private const int Rows = 8, Columns = 16;

    private readonly List<(int Row, Word?[] Words)> rows = [];
    private readonly (int Row, int Column) picked;
    private readonly int left;
    private readonly int width;

    public WordWindow(IInspectableMemory memory, InstanceInfo chip, Time now, int address)
    {
        var grid = new PictureGrid(chip);
        (picked, width) = (int.DivRem(Math.Clamp(address, 0, chip.Words - 1), grid.Columns), chip.WordWidth);
        left = picked.Column / Columns * Columns;
        for (var row = picked.Row / Rows * Rows; rows.Count < Rows && (row * grid.Columns) + left < chip.Words; row++)
        {
            var first = (row * grid.Columns) + left;
            rows.Add((row, new Word?[Math.Min(Columns, Math.Min(grid.Columns - left, chip.Words - first))]));
            memory.Inspect(now, first, 1, rows[^1].Words);
        }
    }

    public void Write(Markup page)
    {
        page.Line($"""<div class="scroll" tabindex="0"><table class="words"><tr><th>Row</th>""");
        foreach (var column in Enumerable.Range(left, rows[0].Words.Length))
        {
            page.Line($"""<th scope="col">{Hex(column)}</th>""");
        }

        foreach (var (row, words) in rows)
        {
            page.Line($"""</tr><tr><th scope="row">{Hex(row)}</th>""");
            foreach (var (place, word) in words.Index())
            {
                var kind = word is null ? "blank" : word.Value.IsKnown ? "known" : "unknown";
                page.Line($"""<td class="{kind}{((row, left + place) == picked ? " picked" : "")}">{Digits(word)}</td>""");
            }
        }

        page.Line($"</tr></table></div>");
    }

    private static string Hex(int number) => $"{number:X3}";

    private string Digits(Word? stored) => string.Concat(Enumerable.Range(0, (width + 3) / 4).Reverse().Select(digit =>
        stored is not { } word ? '-'
        : (word.Unknown >> (4 * digit) & 0xF) != 0 ? 'x'
        : "0123456789ABCDEF"[(int)(word.Value >> (4 * digit) & 0xF)]));
}
