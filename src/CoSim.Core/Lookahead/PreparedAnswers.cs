namespace CoSim.Core;

/// <summary>What one output will do at each of the next few timesteps of some kind.</summary>
internal sealed class PreparedAnswers(int pin)
{
    private int used;

    /// <summary>The output's index among the part's pins.</summary>
    public int Pin { get; } = pin;

    /// <summary>A timestep that matches any of these takes the next answer.</summary>
    public List<Pattern> On { get; } = [];

    /// <summary>The drives of every answer, timed from its timestep, without their words.</summary>
    public List<Drive> Shape { get; } = [];

    /// <summary>For each answer in turn, a word for each drive of the shape.</summary>
    public List<Word> Words { get; } = [];

    /// <summary>
    /// Once the answers are used, <see cref="On"/> no longer changes the output. Otherwise it wakes the device.
    /// </summary>
    public bool IsFinal { get; set; }

    public int Used => used / Shape.Count;

    public bool IsSpent => used == Words.Count;

    public bool Matches(ulong changes, in Pins after)
    {
        foreach (var pattern in On)
        {
            if (pattern.Matches(changes, after))
            {
                return true;
            }
        }

        return false;
    }

    public void ApplyNext(Time now, Schedule schedule)
    {
        foreach (var drive in Shape)
        {
            schedule.Set(new(now + drive.Time, drive.State, Words[used++]));
        }

        schedule.Forget(now);
    }
}
