using System.Runtime.CompilerServices;

namespace CoSim.Core;

/// <summary>The present drive of one output and its coming changes, in time order and at datasheet times.</summary>
internal sealed class Schedule
{
    /// <summary>How many drives that have ended are kept, at the least, for a <see cref="WaveformSnippet"/>.</summary>
    private const int Past = 128;

    private Drive[] drives;
    private int first;
    private int count = 1;

    /// <summary>No drive ends before this.</summary>
    private Time firstEnd = Time.Never;

    /// <summary>A device's schedule starts at its full size, so that no cycle has to allocate.</summary>
    public Schedule(bool isFullSize = false)
    {
        drives = new Drive[isFullSize ? 4 * Past : 8];
        drives[0] = new(Time.LongAgo, DriveState.Off);
    }

    /// <summary>Never empty. Two entries share a time only where data is valid for that instant alone.</summary>
    public ReadOnlySpan<Drive> Drives => drives.AsSpan(first, count - first);

    /// <summary>The last drives that have ended, and then <see cref="Drives"/>.</summary>
    public ReadOnlySpan<Drive> History => drives.AsSpan(0, count);

    /// <summary>Goes up whenever the future changes, so that a reader can tell whether its copy is current.</summary>
    public long Revision { get; private set; }

    /// <summary>The drive once every change up to and at <paramref name="time"/> has happened.</summary>
    public Drive At(Time time) => drives[IndexAt(time)];

    /// <summary>
    /// Whether a change, other than the first, wins its race with a flop at its own time. Data and high-Z do, unless they
    /// end a word, which is valid at both ends of its window.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsEarly(ReadOnlySpan<Drive> drives, int index) =>
        drives[index - 1].State != DriveState.Data && drives[index].State is DriveState.Data or DriveState.Off;

    /// <summary>The drive that a flop sees at <paramref name="time"/>.</summary>
    public Drive Sample(Time time)
    {
        var index = IndexAt(time);
        while (index > first && drives[index].Time == time && !IsEarly(drives, index))
        {
            index--;
        }

        return drives[index];
    }

    /// <summary>Adds a change, and cancels those that were to follow it.</summary>
    public void Set(Drive drive)
    {
        CancelAfter(drive.Time);
        var last = drives[count - 1];
        if (last.Time == drive.Time && (last.State != DriveState.Data || drive.State == DriveState.Data))
        {
            count--;
        }

        if (count == drives.Length)
        {
            MakeRoom();
        }

        drives[count++] = drive;
        firstEnd = Time.Min(firstEnd, drive.Time);
    }

    public void CancelAfter(Time time)
    {
        count = IndexAt(time) + 1;
        Revision++;
    }

    /// <summary>Makes bits unknown in every word that becomes valid after <paramref name="time"/>.</summary>
    public void CorruptAfter(Time time, uint bits)
    {
        for (var i = IndexAt(time) + 1; i < count; i++)
        {
            if (drives[i].State == DriveState.Data)
            {
                drives[i] = drives[i] with { Word = drives[i].Word.Spoil(bits) };
                Revision++;
            }
        }
    }

    /// <summary>Drops the drives that ended before <paramref name="time"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Forget(Time time)
    {
        if (firstEnd < time)
        {
            DropBefore(time);
        }
    }

    /// <summary>Makes this a copy of a schedule that is kept elsewhere.</summary>
    public void Replace(ReadOnlySpan<Drive> others)
    {
        ArgumentOutOfRangeException.ThrowIfZero(others.Length);
        if (others.Length > drives.Length)
        {
            drives = new Drive[others.Length];
        }

        others.CopyTo(drives);
        (first, count, firstEnd) = (0, others.Length, Time.LongAgo);
        Revision++;
    }

    private void DropBefore(Time time)
    {
        first = IndexAt(time - new Time(1));
        firstEnd = first + 1 < count ? drives[first + 1].Time : Time.Never;
    }

    private void MakeRoom()
    {
        var dropped = first - Past;
        if (dropped < drives.Length / 2)
        {
            Array.Resize(ref drives, drives.Length * 2);
            return;
        }

        Array.Copy(drives, dropped, drives, 0, count - dropped);
        (first, count) = (Past, count - dropped);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int IndexAt(Time time)
    {
        var index = count - 1;
        while (index > first && drives[index].Time > time)
        {
            index--;
        }

        return index;
    }
}
