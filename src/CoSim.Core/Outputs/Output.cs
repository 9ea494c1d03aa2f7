using System.Runtime.CompilerServices;

namespace CoSim.Core;

/// <summary>
/// An output buffer: a data path behind an enable. A device says when each of the two changes, and the buffer turns
/// that into a <see cref="Core.Schedule"/>. It starts off, holding an unknown word.
/// </summary>
public sealed class Output
{
    private readonly uint ones;
    private Word word;
    private Word previous;
    private Word standIn;
    private AccessTime wordValid = new(Time.LongAgo);
    private Time lowZ;
    private AccessTime enableValid;
    private Promises promises;

    internal Output(Pin pin)
    {
        (Pin, ones) = (pin, Word.Ones(pin.Width));
        word = new(0, ones);
    }

    internal Pin Pin { get; }

    internal Schedule Schedule { get; } = new(isFullSize: true);

    internal ref readonly Promises Promises => ref promises;

    internal MaskedWords Masked { get; } = new();

    /// <summary>The checks that need to see the controller take and release this bus.</summary>
    internal List<Check> TurnaroundChecks { get; } = [];

    /// <summary>
    /// Until when a rule has reported the controller taking the bus while this buffer turns off. That ends as the buffer
    /// turns on again, or as the controller releases the bus.
    /// </summary>
    internal Time TurnOffIsJudgedUntil { get; set; } = Time.LongAgo;

    public bool IsEnabled { get; private set; }

    /// <summary>
    /// A device sets it when a turnaround rule already judges the controller driving while this buffer turns on or off.
    /// One mistake is then not reported as contention too. It is cleared when the controller releases the bus.
    /// </summary>
    [Experimental(Unsettled.Id)]
    public bool TurnaroundIsJudged { get; set; }

    /// <summary>Set by a device that has reported this overlap itself. It is cleared when the controller lets go.</summary>
    [Experimental(Unsettled.Id)]
    public bool ContentionIsReported { get; set; }

    /// <summary>High-Z since before the last step, with nothing to come.</summary>
    [Experimental(Unsettled.Id)]
    public bool IsIdle
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => !IsEnabled && Schedule.IsSteady;
    }

    /// <summary>The last word that is scheduled to be on the pins.</summary>
    [Experimental(Unsettled.Id)]
    public Word LastWord => Schedule.Last.Word;

    /// <summary>True unless the pins are high-Z, so also while the buffer turns on or off.</summary>
    [Experimental(Unsettled.Id)]
    public bool IsDriving(Time time) => Schedule.At(time).State != DriveState.Off;

    /// <summary>
    /// The old word lasts until <paramref name="hold"/>, and the next is there from <paramref name="valid"/>. If that is
    /// <see cref="Time.Never"/>, the pins stay unknown until the next change.
    /// </summary>
    public void Change(Time hold, Time valid, Word next) => Change(hold, new AccessTime(valid), next);

    /// <summary>The same, with the access time named for a controller that samples too early.</summary>
    [Experimental(Unsettled.Id)]
    public void Change(Time hold, AccessTime valid, Word next)
    {
        // Bits past the pin's width would land on its neighbours.
        next = new(next.Value & ones, next.Unknown & ones);
        (previous, word, wordValid) = (wordValid.Time == Time.Never ? previous : word, next, valid);
        if (IsEnabled)
        {
            var from = Time.Max(hold, lowZ);
            var turning = Schedule.At(from).State is DriveState.Off or DriveState.Turning;
            Announce(from, turning ? DriveState.Turning : DriveState.Changing);
        }
    }

    /// <summary>Leaves high-Z at <paramref name="from"/>, and shows data no sooner than <paramref name="valid"/>.</summary>
    public void Enable(Time from, Time valid) => Enable(from, new AccessTime(valid));

    /// <summary>The same, with the access time named.</summary>
    [Experimental(Unsettled.Id)]
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Enable(Time from, AccessTime valid)
    {
        if (!IsEnabled)
        {
            Reenable(from, valid);
        }
    }

    /// <summary>
    /// Starts to turn on again, even if it was on. For an enable pin at X, give a <paramref name="valid"/> of
    /// <see cref="Time.Never"/>.
    /// </summary>
    [Experimental(Unsettled.Id)]
    public void Reenable(Time from, AccessTime valid)
    {
        (IsEnabled, lowZ, enableValid) = (true, from, valid);
        Announce(from, DriveState.Turning);
    }

    /// <summary>
    /// Keeps its data until <paramref name="hold"/>, and is high-Z by <paramref name="off"/>. A second call can only bring
    /// either forward.
    /// </summary>
    public void Disable(Time hold, Time off)
    {
        var alreadyOffBy = IsEnabled ? Time.Never : Schedule.Last.Time;
        IsEnabled = false;
        if (off >= alreadyOffBy && Schedule.At(hold).State <= DriveState.Turning)
        {
            return;
        }

        Schedule.CancelAfter(hold);
        if (IsDriving(hold))
        {
            Schedule.Set(new(hold, DriveState.Turning, standIn));
            Schedule.Set(new(Time.Min(off, alreadyOffBy), DriveState.Off));
        }
    }

    /// <summary>
    /// Notes that a mask keeps a word off the pins, for the message to a controller that samples it.
    /// <paramref name="cause"/> follows "was masked:".
    /// </summary>
    [Experimental(Unsettled.Id)]
    public void NoteMasked(Time validFrom, Time validUntil, string cause) => Masked.Add(new(validFrom, validUntil, cause));

    /// <summary>Makes the word unknown wherever it has yet to appear. A word already on the pins stays.</summary>
    public void Spoil(Time now)
    {
        word = word.Spoil(ones);
        Schedule.CorruptAfter(now, ones);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Announce(Time from, DriveState meanwhile)
    {
        standIn = new(StandIn.Between(previous, word, ones), ones);
        Schedule.Set(new(from, meanwhile, standIn));
        var access = AccessTime.Later(wordValid, enableValid);
        var valid = Time.Max(from, access.Time);
        promises.Add(from, new(valid, access.Row));
        if (valid != Time.Never)
        {
            Schedule.Set(new(valid, DriveState.Data, word));
        }
    }
}
