namespace CoSim.Devices.Tests.PartFiles;

/// <summary>A family with one key of each kind, which shows a test what the reader gave it.</summary>
internal static class ToyFamily
{
    /// <summary>Its rows are in lines 7 to 10.</summary>
    public const string Base = """
        name = "old"
        family = "toy"
        grades = [50, 60, "7E"]
        size = 8

        [timing]
        tRP = { min = [30, 40, 50] }
        tRAS = { min = [50, 60, 70], max = "10 us" }
        tACP = { max = 35, as = "tCPA" }
        tT = { min = 3, not_checked = "edges take no time" }

        """;

    /// <summary>The last file's datasheet, on one line. The files are called 1.toml, 2.toml and so on.</summary>
    public static string Read(params string[] files)
    {
        var last = "";
        Part Make(Devices.Datasheet sheet)
        {
            var keys = $"{sheet.Number("size", 1, 64)} {sheet.Flag("fast", false)} "
                + $"{sheet.Choice("mode", ["page", "EDO"], "page")} {sheet.Duration("pause", Time.Zero)}";
            last = $"{sheet.Name} ({sheet.Description}) {string.Join('/', sheet.Grades)} {keys}; "
                + string.Join("; ", sheet.Timing.Select(Show));
            return Catalog.Find("ks7308", []) with { Name = sheet.Name };
        }

        UserParts.Read(
            files.Select((text, index) => new PartText($"{index + 1}.toml", text)),
            new Dictionary<string, Func<Devices.Datasheet, Part>> { ["toy"] = Make });
        return last;
    }

    /// <summary>A file whose third line is the first of <paramref name="rest"/>.</summary>
    public static string Heir(string rest, string name = "young", string of = "old") =>
        $"name = '{name}'\nbase = '{of}'\n{rest}\n";

    public static string Refusal(params string[] files) => Assert.Throws<InputException>(() => Read(files)).Message;

    private static string Show(TimingRow row) =>
        $"{row.Symbol}{(row.As is null ? "" : $"={row.As}")}{new string('^', row.Depth)} {Show(row.Min)}..{Show(row.Max)}"
        + (row.NotChecked is null ? "" : $" ({row.NotChecked})");

    private static string Show(IReadOnlyList<Time>? times) =>
        string.Join('/', (times ?? []).Select(time => $"{time.Nanoseconds:0.###}"));
}
