using System.Runtime.CompilerServices;

namespace CoSim.Core;

/// <summary>The present drive of one output and its coming changes, in time order and at datasheet times.</summary>
internal sealed class Schedule
{
    /// <summary>How many drives that have ended are kept, at the least, for a <see cref="WaveformSnippet"/>.</summary>
    private const int Past = 128;

    private Drive[] drives;
    private int count = 1;

    /// <summary>A drive that ended before this time is kept only for diagrams and for judging samples.</summary>
    private Time present = Time.LongAgo;

    /// <summary>A device's schedule starts at its full size, so that no cycle has to allocate.</summary>
    public Schedule(bool isFullSize = false)
    {
        drives = new Drive[isFullSize ? 4 * Past : 8];
        drives[0] = new(Time.LongAgo, DriveState.Off);
    }

    /// <summary>
    /// The present drive and those to come. It is never empty. Two entries share a time only where data is valid for that
    /// instant alone.
    /// </summary>
    public ReadOnlySpan<Drive> Drives => drives.AsSpan(First..count);

    /// <summary>The last drives that have ended, and then <see cref="Drives"/>.</summary>
    public ReadOnlySpan<Drive> History => drives.AsSpan(0, count);

    /// <summary>Goes up whenever the future changes, so that a reader can tell whether its copy is current.</summary>
    public long Revision { get; private set; }

    /// <summary>The last of <see cref="Drives"/>.</summary>
    public ref readonly Drive Last => ref drives[count - 1];

    /// <summary>Whether the present drive is the only one, with no change to come.</summary>
    public bool IsSteady => count == 1 || Last.Time < present;

    private int First => IndexAt(Time.LongAgo);

    /// <summary>The drive once every change up to and at <paramref name="time"/> has happened.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref readonly Drive At(Time time) => ref drives[IndexAt(time)];

    /// <summary>
    /// Whether a flop that samples at the very time of this change sees the new drive. It does if the change is to data or
    /// to high-Z, unless it ends a word, since a word is valid at both ends of its window. <paramref name="index"/> must
    /// not be 0.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsEarly(ReadOnlySpan<Drive> drives, int index) =>
        drives[index - 1].State != DriveState.Data && drives[index].State is DriveState.Data or DriveState.Off;

    /// <summary>The index of the drive that a flop sees at <paramref name="time"/>, or 0 before them all.</summary>
    public static int SampledIndex(ReadOnlySpan<Drive> drives, Time time)
    {
        var index = drives.Length - 1;
        while (index > 0 && (drives[index].Time > time || (drives[index].Time == time && !IsEarly(drives, index))))
        {
            index--;
        }

        return index;
    }

    /// <summary>The drive that a flop sees at <paramref name="time"/>.</summary>
    public Drive Sample(Time time)
    {
        var coming = Drives;
        return coming[SampledIndex(coming, time)];
    }

    /// <summary>Adds a change, and cancels those that were to follow it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(Drive drive)
    {
        if (Last.Time >= drive.Time || count == drives.Length)
        {
            MakeWay(drive.Time, drive.State);
        }

        drives[count++] = new(drive.Time, drive.State, drive.Word);
        Revision++;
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
    public void Forget(Time time) => present = time;

    /// <summary>Makes this a copy of a schedule that is kept elsewhere.</summary>
    public void Replace(ReadOnlySpan<Drive> others)
    {
        ArgumentOutOfRangeException.ThrowIfZero(others.Length);
        if (others.Length > drives.Length)
        {
            drives = new Drive[others.Length];
        }

        others.CopyTo(drives);
        (count, present) = (others.Length, Time.LongAgo);
        Revision++;
    }

    private void MakeWay(Time time, DriveState state)
    {
        CancelAfter(time);
        if (Last.Time == time && (Last.State != DriveState.Data || state == DriveState.Data))
        {
            count--;
        }

        if (count == drives.Length)
        {
            MakeRoom();
        }
    }

    private void MakeRoom()
    {
        var dropped = First - Past;
        if (dropped < drives.Length / 2)
        {
            Array.Resize(ref drives, drives.Length * 2);
            return;
        }

        Array.Copy(drives, dropped, drives, 0, count - dropped);
        count -= dropped;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int IndexAt(Time time)
    {
        var index = count - 1;
        while (index > 0 && drives[index].Time > time && drives[index].Time >= present)
        {
            index--;
        }

        return index;
    }
}
