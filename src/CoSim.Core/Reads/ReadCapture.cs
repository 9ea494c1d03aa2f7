namespace CoSim.Core;

/// <summary>
/// Judges the controller's samples of one output pin against the windows in which its words are valid. Windows are timed
/// at the chip, so a sample counts as taken one board delay sooner.
/// </summary>
internal sealed class ReadCapture
{
    /// <summary>
    /// How long a sample that found no valid word waits for a read to start, so that its message can say how early it was.
    /// </summary>
    private static readonly Time Patience = Time.Ns(200);

    private readonly Settings settings;
    private readonly string label;
    private readonly Time delay;
    private readonly LaneWindows[] lanes;
    private readonly Check setUp, hold;
    private Time leastSetUp = Time.Never;
    private (Time Sample, Time End) lastHold = (Time.Never, Time.Never);

    /// <summary>A sample that found no valid word, until it is known whether it was early or late.</summary>
    private (Time At, LaneWindows[] Lanes)? miss;

    public ReadCapture(DeviceContext context, Pin pin)
    {
        settings = context.Settings;
        (label, delay) = (pin.Name.ToUpperInvariant(), settings.BoardDelays[pin]);
        var rules = ReadRules.Of(settings.Part, pin) ?? throw new InputException(
            $"{settings.Instance}: {pin.Name} cannot be sampled: the part has its own rule {pin.Name}-setup or -hold.");
        (setUp, hold) = (context.Findings.Start(rules.SetUp, delay), context.Findings.Start(rules.Hold, delay));
        lanes = [.. pin.Lanes.Select(lane => new LaneWindows(context.Output(lane)))];
    }

    /// <summary>Takes a sample of the lanes that have any of these wires.</summary>
    public void Sample(Time now, ulong wires)
    {
        Advance(now, waits: false);
        if (!setUp.IsLive)
        {
            return;
        }

        var at = now - delay;
        if (Newest(at, wires) is not var (valid, isFresh))
        {
            miss = (at, Sampled(wires));
            return;
        }

        var isInTime = true;
        foreach (var lane in lanes)
        {
            if ((lane.Output.Pin.Mask & wires) == 0)
            {
                continue;
            }

            if (lane.Around(at) is not { } window)
            {
                isInTime = isInTime && !IsEarly(lane, at, valid);
            }
            else if (!isFresh || window.Start != lane.Taken)
            {
                (lane.Taken, lane.Held) = (window.Start, (at, at));
            }
        }

        if (isInTime)
        {
            JudgeSetUp(at, valid.Promise);
        }
    }

    /// <summary>Judges what has become certain by now, and returns whether more is open.</summary>
    /// <param name="now">No later step can change a window before this time.</param>
    /// <param name="waits">Whether a sample that met no word may go on waiting for one.</param>
    public bool Advance(Time now, bool waits)
    {
        if (miss is var (at, sampled) && JudgeMiss(at, sampled, waits ? now - at : Time.Never))
        {
            miss = null;
        }

        var isOpen = miss is not null;
        foreach (var lane in lanes)
        {
            if (lane.Held is var (held, inside) && inside <= now
                && (lane.Around(inside) ?? lane.Last(inside)) is { } window && window.End <= now)
            {
                lane.Held = null;
                JudgeHold(held, window);
            }

            isOpen |= lane.Held is not null;
        }

        return isOpen;
    }

    /// <summary>
    /// Ends the run. A sampled word that is still valid has met its hold time, though by an unknown amount.
    /// </summary>
    public void Finish()
    {
        if (Advance(Time.Limit, waits: false))
        {
            hold.Pass();
        }
    }

    private LaneWindows[] Sampled(ulong wires) => Array.FindAll(lanes, lane => (lane.Output.Pin.Mask & wires) != 0);

    /// <summary>The window that began last among the lanes, and whether any of them has yet to be sampled.</summary>
    private (ValidWindow Window, bool IsFresh)? Newest(Time at, ulong wires)
    {
        (ValidWindow? newest, var isFresh) = (null, false);
        foreach (var lane in lanes)
        {
            if ((lane.Output.Pin.Mask & wires) != 0 && lane.Around(at) is { } window)
            {
                newest = newest?.Start >= window.Start ? newest : window;
                isFresh |= window.Start != lane.Taken;
            }
        }

        return newest is { } found ? (found, isFresh) : null;
    }

    /// <summary>
    /// Judges a lane that has no valid word while another lane has one. The lane is not part of the read if it is off, if
    /// its last word has been sampled, or if its next word comes only after the other lane's has ended. A word that
    /// has been cut off never comes, and so is no excuse. Returns whether its word is still to come.
    /// </summary>
    private bool IsEarly(LaneWindows lane, Time at, ValidWindow valid)
    {
        if (lane.IsOffAt(at))
        {
            return false;
        }

        if (lane.Next(at) is { } next && next.From <= at)
        {
            var isOfThisRead = next.Valid.Time <= valid.End || lane.Around(next.Valid.Time) is null;
            if (isOfThisRead)
            {
                lane.Taken = next.Valid.Time;
                JudgeSetUp(at, next);
            }

            return isOfThisRead;
        }

        if (lane.Last(at) is { } last && last.Start != lane.Taken)
        {
            lane.Taken = last.Start;
            JudgeHold(at, last);
        }

        return false;
    }

    /// <summary>
    /// Judges a sample that lies outside every valid window. It counts against the word whose limit it misses by less, or
    /// against the next word if the one before has been sampled. If a negative limit lets it pass, that word's other rule
    /// is judged too. Returns false while a nearer word could still be started.
    /// </summary>
    private bool JudgeMiss(Time at, LaneWindows[] sampled, Time waited)
    {
        var next = sampled.Select(lane => lane.Next(at)).MinBy(promise => promise?.Valid.Time ?? Time.Never);
        var last = sampled.Select(lane => lane.Last(at)).MaxBy(window => window?.End ?? Time.LongAgo);
        var lateBy = at + hold.Limit - last?.End ?? Time.Never;
        var lastIsTaken = Array.Exists(sampled, lane => lane.Taken == last?.Start);
        if (next is null && waited + setUp.Limit < lateBy && waited < Patience)
        {
            return false;
        }

        var earlyBy = next?.Valid.Time + setUp.Limit - at ?? Time.Never;
        var masked = MaskedNear(at, sampled, Time.Min(earlyBy, lateBy));
        var mask = masked is { } word ? $"word that was due from {word.Start + delay} was masked: {word.Cause}." : null;
        var remark = mask is null ? "" : $" The {mask}";
        if (masked?.DistanceTo(at) == Time.Zero)
        {
            setUp.Fail(at + delay, $"{label} was sampled, but the {mask}");
        }
        else if (next is { } coming && (earlyBy < lateBy || (lastIsTaken && coming.From <= at && lateBy > Time.Zero)))
        {
            var (valid, passes) = (coming.Valid.Time, setUp.Allows(at - coming.Valid.Time));
            Array.ForEach(sampled, lane => (lane.Taken, lane.Held) = (valid, passes ? (at, valid) : null));
            JudgeSetUp(at, coming, remark);
        }
        else if (last is { } gone)
        {
            Array.ForEach(sampled, lane => lane.Taken = gone.Start);
            const string Taken = " It had already been sampled, and no other word was on its way.";
            JudgeHold(at, gone, lastIsTaken && masked is null ? Taken : remark);
            if (lateBy <= Time.Zero && gone.Start <= gone.End)
            {
                JudgeSetUp(at, gone.Promise);
            }
        }
        else
        {
            setUp.Fail(at + delay, $"{label} was sampled, but the chip had not put out a word.{remark}");
        }

        return true;
    }

    /// <summary>The word that was masked in all these lanes, if a sample misses it by less than the other words.</summary>
    private static MaskedWord? MaskedNear(Time at, LaneWindows[] sampled, Time othersBy) =>
        sampled.Select(lane => lane.Output.Masked.Nearest(at)).Distinct().ToList() is [{ } word]
        && word.DistanceTo(at) < othersBy ? word : null;

    private void JudgeSetUp(Time at, Promise word, string remark = "")
    {
        var (valid, now) = (Time.Max(word.Valid.Time, Time.Zero), at + delay);
        var measured = at - valid;
        if (measured < leastSetUp)
        {
            (leastSetUp, setUp.WorstCause) = (measured, word.Valid.In(settings.Part)?.Symbol);
        }

        if (!setUp.Meets(measured, now))
        {
            setUp.FailMeasured(now, measured, $"{label} was sampled {setUp.Limit - measured} too early. "
                + $"The word is valid from {valid + delay}{Because(word)}{FlipFlop(setUp, "set-up")}.{remark}");
        }
    }

    /// <summary>Judges the hold time after a sample. Lanes whose words end together count as one check.</summary>
    private void JudgeHold(Time at, ValidWindow window, string remark = "")
    {
        var (measured, now) = (window.End - at, at + delay);
        if (lastHold != (at, window.End) && !hold.Meets(measured, now))
        {
            var what = window.End < window.Start
                ? $"The read ended at {window.End + delay}, before its word could be valid at {window.Start + delay}"
                    + Because(window.Promise)
                : $"The word is valid until {window.End + delay}";
            hold.FailMeasured(now, measured, $"{label} was sampled {hold.Limit - measured} too late. "
                + $"{what}{FlipFlop(hold, "hold")}.{remark}");
        }

        lastHold = (at, window.End);
    }

    private string Because(Promise word) => WordArrival.Explain(word, delay, settings);

    private static string FlipFlop(Check check, string time) =>
        check.Limit == Time.Zero ? "" : $", and the flip-flop needs {check.Limit} of {time} (given by limit=)";
}
