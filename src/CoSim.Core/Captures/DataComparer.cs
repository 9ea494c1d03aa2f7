namespace CoSim.Core;

/// <summary>Compares the words that a recorded chip returned on one output with those that its model holds.</summary>
internal sealed class DataComparer(Output output, Device device, CaptureProfile profile, Capture capture, Check check)
{
    private const int Remembered = 8;

    private readonly uint recorded = capture.Recorded(output.Pin);

    /// <summary>
    /// The addresses of the last few words, each with the time at which it is valid. Several are kept, because the next
    /// read can start before a word is valid.
    /// </summary>
    private readonly (Time Valid, int Source)[] sources = new (Time, int)[Remembered];
    private int newest;
    private long revision;
    private Time window = Time.Never;
    private bool isRight;

    public static Rule Mismatch { get; } =
        new("data-mismatch", "a recorded chip returns another word than was written") { IsSymptom = true };

    /// <summary>Notes the address of the word that was last scheduled. Call it after each step.</summary>
    public void NoteSource()
    {
        var schedule = output.Schedule;
        if (revision != schedule.Revision && schedule.Drives[^1] is { State: DriveState.Data } word
            && word.Time != sources[newest].Valid)
        {
            sources[newest = (newest + 1) % Remembered] = (word.Time, device.SourceOf(output.Pin));
        }

        revision = schedule.Revision;
    }

    /// <summary>Judges levels that lasted from one sample to the next, before the model has seen the second.</summary>
    public void Judge(Time from, Time until, in Pins levels)
    {
        var drives = output.Schedule.Drives;
        for (var i = 0; i < drives.Length && drives[i].Time < until; i++)
        {
            var end = i + 1 < drives.Length ? Time.Min(until, drives[i + 1].Time) : until;
            if (drives[i].State == DriveState.Data && IsSampledWithin(from, drives[i].Time, end))
            {
                Compare(drives[i], Time.Max(from, drives[i].Time), levels[output.Pin]);
            }
        }
    }

    /// <summary>Counts a word as matching once its whole valid window has gone by with no mismatch.</summary>
    public void EndWindow()
    {
        if (isRight)
        {
            check.Pass();
        }

        isRight = false;
    }

    /// <summary>
    /// Whether a sample is certain to lie in a word's valid window. An edge can have come up to one period before the
    /// sample that shows it, so the window may really end that much sooner. That holds for an on-chip analyser too, which
    /// sees the chip's word only once in a period.
    /// </summary>
    private bool IsSampledWithin(Time sample, Time valid, Time end)
    {
        var period = Time.Max(capture.SamplePeriod, capture.ClockPeriod).Ps;
        var room = (end - sample).Ps - period;
        return period == 0 ? Time.Max(sample, valid) < end : room >= 0 && sample + new Time(room - (room % period)) >= valid;
    }

    private void Compare(in Drive expected, Time now, Word seen)
    {
        var known = recorded & ~expected.Word.Unknown & ~seen.Unknown;
        if (known != 0 && window != expected.Time)
        {
            EndWindow();
            (window, isRight) = (expected.Time, true);
        }

        if (((seen.Value ^ expected.Word.Value) & known) is var wrong and not 0 && isRight)
        {
            isRight = false;
            Report(now, expected.Word with { Unknown = ~known }, seen with { Unknown = ~known }, wrong);
        }
    }

    private void Report(Time now, Word expected, Word seen, uint wrong)
    {
        var (pin, index) = (output.Pin, Array.FindIndex(sources, one => one.Valid == window));
        var place = index < 0 || sources[index].Source < 0 ? "" : $" for {profile.Place(pin, sources[index].Source)}";
        string Show(Word word) => (word.Unknown & Word.Ones(pin.Width)) == 0
            ? CycleType.Hex(word, pin.Width)
            : $"0b{SnippetTracer.Bits(pin.Width, word, 0)}";
        check.Fail(now, $"{pin.Name.ToUpperInvariant()} showed {Show(seen)}{place}, but {Show(expected)} was written. "
            + $"The wrong bits are {Show(new(wrong))}.");
    }
}
