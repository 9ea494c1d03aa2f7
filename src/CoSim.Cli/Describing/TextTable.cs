namespace CoSim.Cli;

/// <summary>A table that reads well in a terminal and is valid Markdown too, so that the manual can hold the same text.</summary>
internal static class TextTable
{
    public static string Render(string[] header, IEnumerable<string[]> body)
    {
        string[][] rows = [header, .. body];

        // The last column holds prose, and is not padded.
        int[] widths = [.. header.Select((_, column) => column == header.Length - 1 ? 3 : Math.Max(3, rows.Max(row => row[column].Length)))];
        string Line(IEnumerable<string> cells) => $"| {string.Join(" | ", cells.Zip(widths, (cell, width) => cell.PadRight(width)))} |\n";
        return Line(header) + Line(widths.Select(width => new string('-', width))) + string.Concat(rows.Skip(1).Select(Line));
    }
}
