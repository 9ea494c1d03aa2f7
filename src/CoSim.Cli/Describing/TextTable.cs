namespace CoSim.Cli;

/// <summary>
/// A table that reads well in a terminal and is valid Markdown too, so that the manual can hold the same text.
/// </summary>
internal static class TextTable
{
    public static string Render(string[] header, IEnumerable<string[]> body)
    {
        string[][] rows = [header, .. body];

        // The last column holds prose, and is not padded.
        int Width(int column) => column == header.Length - 1 ? 3 : Math.Max(3, rows.Max(row => row[column].Length));
        int[] widths = [.. Enumerable.Range(0, header.Length).Select(Width)];
        string Line(IEnumerable<string> cells) =>
            $"| {string.Join(" | ", cells.Zip(widths, (cell, width) => cell.PadRight(width)))} |\n";

        var dashes = widths.Select(width => new string('-', width));
        return Line(header) + Line(dashes) + string.Concat(rows.Skip(1).Select(Line));
    }
}
