namespace CoSim.Core;

/// <summary>A kind of chip. Its Verilog module, its entry in <c>cosim parts</c> and its checks all come from here.</summary>
public sealed record Part
{
    /// <summary>In lower case. It is also the name of the Verilog module.</summary>
    public required string Name { get; init; }

    public required string Description { get; init; }

    public required Pinout Pins { get; init; }

    /// <summary>Fastest first, like the limits of each rule. Empty for a part that has one set of limits.</summary>
    public IReadOnlyList<string> GradeNames { get; init; } = [];

    /// <summary>
    /// The <see cref="GradeNames"/> as numbers. Set one of the two. It is empty if any name is not a number.
    /// </summary>
    public IReadOnlyList<int> Grades
    {
        get
        {
            int[] numbers = [.. GradeNames.Select(name => new Grade(name).Number).OfType<int>()];
            return numbers.Length == GradeNames.Count ? numbers : [];
        }

        // A null is stored as it is, so that PartForm can refuse it with a clear message.
        init => GradeNames = value?.Select(number => ((Grade)number).Name).ToArray()!;
    }

    /// <summary>How many words the backdoor can reach.</summary>
    public required int Words { get; init; }

    public required int WordWidth { get; init; }

    /// <summary>The words in a row, which a picture of the memory shows side by side. By default, all.</summary>
    public int Columns { get => field == 0 ? Words : field; init; }

    /// <summary>The options that it has besides the <see cref="CommonOptions"/>.</summary>
    public IReadOnlyList<Option> Options { get; init; } = [];

    /// <summary>Every rule that it can report. A part with an inout pin lists <see cref="Rule.Contention"/>.</summary>
    public required IReadOnlyList<Rule> Rules { get; init; }

    public IReadOnlyList<Delay> Delays { get; init; } = [];

    /// <summary>The rest of the datasheet's table. <c>cosim parts</c> lists these rows, and reports do not.</summary>
    public IReadOnlyList<UncheckedRow> Unchecked { get; init; } = [];

    /// <summary>Every kind of cycle that it tells its <see cref="CycleLog"/> of.</summary>
    public IReadOnlyList<CycleType> CycleTypes { get; init; } = [];

    public required Func<DeviceContext, Device> Create { get; init; }

    /// <summary>
    /// Gives <c>cosim new</c> the Verilog of a module <c>tb</c> that uses the part legally, checks its data and calls
    /// <c>$finish</c>. Null for a part that has no such bench.
    /// </summary>
    public Func<Part, string>? FirstBench { get; init; }

    /// <summary>The same for <c>cosim new --vhdl</c>: an entity <c>tb</c> that ends by running out of events.</summary>
    public Func<Part, string>? FirstVhdlBench { get; init; }

    /// <summary>
    /// A hash that changes whenever the code behind <see cref="Create"/> does. A client may run its own copy of a server's
    /// chip only if the two hashes match. Null if it is unknown, as for any plugin.
    /// </summary>
    [Experimental(Unsettled.Id)]
    public string? Behaviour { get; init; }

    /// <summary>The user's files that it is made from: its own, and then those of its bases.</summary>
    [Experimental(Unsettled.Id)]
    public IReadOnlyList<PartText> Files { get; init; } = [];

    /// <summary>The full path of the plugin that it was loaded from, if any.</summary>
    internal string? Plugin { get; init; }

    /// <summary>A hash of that plugin's file, as it was loaded here or by a server. Empty for any other part.</summary>
    internal string PluginDigest { get; init; } = "";

    /// <summary>The name of the user's file, if that has taken a built-in part's name. Its reports must say so.</summary>
    [Experimental(Unsettled.Id)]
    public string? ReplacingFile { get; init; }

    /// <summary>It was made here from a user's file or plugin.</summary>
    internal bool IsUsers => Files.Count > 0 || Plugin is not null;

    /// <summary>
    /// Tells <c>cosim check</c> how to judge a recording. Null for a part whose captures cannot be checked.
    /// </summary>
    [Experimental(Unsettled.Id)]
    public Func<Settings, CaptureProfile>? CaptureProfile { get; init; }

    /// <summary>Finds a part by name in any case.</summary>
    [Experimental(Unsettled.Id)]
    public static Part Find(IReadOnlyList<Part> parts, string name) =>
        Search(parts, name)
        ?? throw new InputException(
            $"unknown part '{name}'. Valid parts: {string.Join(", ", parts.Select(part => part.Name))}. "
            + "Name your own part's file with --parts or COSIM_PARTS, or its DLL with --plugin or COSIM_PLUGINS. "
            + "For a server's part, give --server or COSIM_SERVER, and start it with `cosim serve --plugin DLL`.");

    /// <summary>Null if none has the name, in any case.</summary>
    [Experimental(Unsettled.Id)]
    public static Part? Search(IReadOnlyList<Part> parts, string? name) =>
        parts.FirstOrDefault(part => part.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
}
