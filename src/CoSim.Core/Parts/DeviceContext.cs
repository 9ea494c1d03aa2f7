namespace CoSim.Core;

/// <summary>What a <see cref="Device"/> is built with.</summary>
public sealed class DeviceContext
{
    private readonly WeakReference<Word[]?> givenWords = new(null);

    internal DeviceContext(Settings settings, Findings findings, CycleLog cycles)
    {
        (Settings, Findings, Cycles) = (settings, findings, cycles);

        // If a capture starts mid-run, its first sample is no edge, so no span is measured from it.
        var judgesFrom = settings.Capture.IsFromPowerUp ? Time.LongAgo : settings.Capture.Start + new Time(1);
        Timing = new(settings.Part.Rules, findings) { JudgesFrom = judgesFrom };
        Outputs = [.. settings.Part.Pins.DrivenLanes().Select(lane => new Output(lane))];
    }

    /// <summary>The checks are on again after a pause. Whatever the device was timing is to be forgotten.</summary>
    [Experimental(Unsettled.Id)]
    public event Action? ChecksResumed { add => Findings.Resumed += value; remove => Findings.Resumed -= value; }

    /// <summary>False while <c>set_checks</c> has paused them.</summary>
    [Experimental(Unsettled.Id)]
    public bool ChecksAreOn => Findings.Enabled;

    public Settings Settings { get; }

    internal Findings Findings { get; }

    public TimingChecker Timing { get; }

    public CycleLog Cycles { get; }

    /// <summary>The levels that each wire has had so far.</summary>
    [Experimental(Unsettled.Id)]
    public PinHistory History { get; } = new();

    /// <summary>One for each lane of each output and inout pin, in pin order.</summary>
    internal Output[] Outputs { get; }

    /// <summary>
    /// The array from <see cref="InitialContents"/>, if the device took one and still has it. Reading it runs none of a
    /// plugin's code.
    /// </summary>
    internal PlainMemory? PluginMemory =>
        givenWords.TryGetTarget(out var words) ? new(at => words[at], new(Settings)) : null;

    /// <summary>The buffer of a pin, or of one of its <see cref="Pin.Lanes"/> if it has several.</summary>
    public Output Output(Pin pin) => Array.Find(Outputs, output => output.Pin == pin)
        ?? throw new ArgumentException(pin.Lanes.Count > 1
            ? $"{pin.Name} has {pin.Lanes.Count} lanes, each with its own output. Ask for one of its Lanes."
            : $"{pin.Name} is no output or inout pin of {Settings.Part.Name}.");

    /// <summary>The check of one of the part's rules, for a device that judges it itself.</summary>
    public Check Check(Rule rule) => Findings.For(rule);

    /// <summary>
    /// A new array of the part's words, filled as the <c>init</c> and <c>seed</c> options say. Keep the words in it, and a
    /// server's live page shows them.
    /// </summary>
    public Word[] InitialContents()
    {
        var (contents, words) = (new InitialContents(Settings), new Word[Settings.Part.Words]);
        for (var address = 0; address < words.Length; address++)
        {
            words[address] = contents[address];
        }

        givenWords.SetTarget(words);
        return words;
    }
}
