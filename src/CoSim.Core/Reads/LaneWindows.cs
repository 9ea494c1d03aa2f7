namespace CoSim.Core;

/// <summary>
/// When a word is valid at the chip's pins, both ends included. <paramref name="End"/> is <see cref="Time.Never"/> until
/// the end is known. It is before the start if the word was cancelled before it became valid.
/// </summary>
internal readonly record struct ValidWindow(Promise Promise, Time End)
{
    public Time Start => Promise.Valid.Time;
}

/// <summary>Finds the windows of one lane of an output around an instant, which may lie a little in the past.</summary>
internal sealed class LaneWindows(Output output)
{
    public Output Output => output;

    /// <summary>The start of the last window that a sample was meant for.</summary>
    public Time Taken { get; set; } = Time.Never;

    /// <summary>
    /// The last sample of a word whose hold time cannot be judged yet, because the word has not ended. <c>Inside</c> is
    /// any instant in that word's window.
    /// </summary>
    public (Time Sample, Time Inside)? Held { get; set; }

    /// <summary>The window in which a flop samples at this time, if any.</summary>
    public ValidWindow? Around(Time time)
    {
        var drives = output.Schedule.History;
        var index = Schedule.SampledIndex(drives, time);
        return drives[index].State == DriveState.Data ? WindowOf(drives, index) : null;
    }

    public bool IsOffAt(Time time) =>
        output.Schedule.History[IndexAt(output.Schedule.History, time)].State == DriveState.Off;

    /// <summary>The word that the output is fetching at this time, or else the first that it began to fetch later.</summary>
    public Promise? Next(Time time)
    {
        Promise? next = null;
        for (var age = 0; age < output.Promises.Count; age++)
        {
            // If two words were started at one instant, the newer has replaced the older.
            var promise = output.Promises[age];
            var isReplaced = age > 0 && output.Promises[age - 1].From <= promise.From;
            if (!isReplaced && promise.Valid.Time > time && promise.Valid.Time != Time.Never)
            {
                next = promise;
            }

            if (promise.From <= time)
            {
                break;
            }
        }

        return next;
    }

    /// <summary>The last word that was due by this time, when none is valid.</summary>
    public ValidWindow? Last(Time time)
    {
        var drives = output.Schedule.History;
        var now = IndexAt(drives, time);
        var index = now;
        while (index >= 0 && drives[index].State != DriveState.Data)
        {
            index--;
        }

        ValidWindow? shown = index < 0 ? null : WindowOf(drives, index);
        if (output.Promises.Find(promise => promise.From <= time) is not { } due
            || due.Valid.Time > time || due.Valid.Time <= shown?.Start)
        {
            return shown;
        }

        var turnsOff = drives[now].State == DriveState.Off && now > 0 ? now - 1 : now;
        return new(due, Time.Max(due.From, drives[turnsOff].Time));
    }

    private static int IndexAt(ReadOnlySpan<Drive> drives, Time time)
    {
        var index = drives.Length - 1;
        while (index > 0 && drives[index].Time > time)
        {
            index--;
        }

        return index;
    }

    private ValidWindow WindowOf(ReadOnlySpan<Drive> drives, int index)
    {
        var (start, end) = (drives[index].Time, index + 1 < drives.Length ? drives[index + 1].Time : Time.Never);
        for (var age = 0; age < output.Promises.Count; age++)
        {
            if (output.Promises[age].Valid.Time == start)
            {
                return new(output.Promises[age], end);
            }
        }

        return new(new(start, new(start)), end);
    }
}
