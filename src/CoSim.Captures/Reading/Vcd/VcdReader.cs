using CoSim.Core;

namespace CoSim.Captures;

/// <summary>The value changes of a VCD (IEEE 1364, with the nine levels of VHDL).</summary>
internal sealed class VcdReader : CaptureReader
{
    private const int MaxDigits = 30;

    private readonly VcdHeader header;
    private readonly CaptureText text;
    private readonly WindowMarks? marks;
    private readonly decimal tick;
    private readonly long tickPs;
    private readonly long mostTicks;
    private Time? now;
    private bool hasChanged;
    private bool isOff;
    private bool isInSection;
    private bool isDone;

    /// <summary>
    /// The file was cut off in the middle of a time. That still ended the step before it, but gives no later time.
    /// </summary>
    private bool hasLostTheTime;

    /// <summary><paramref name="tick"/> gives the picoseconds in one unit of time, whatever the header says.</summary>
    public VcdReader(VcdHeader header, Instrument instrument, decimal tick, WindowMarks? marks = null)
        : base(instrument, tick)
    {
        (this.header, text, this.tick, this.marks) = (header, header.Text, tick, marks);
        (tickPs, mostTicks) = tick % 1 == 0 && tick is >= 1 and < 1e18m ? ((long)tick, Time.Limit.Ps / (long)tick) : (0, -1);
    }

    public override IReadOnlyList<Channel> Channels => header.Channels;

    /// <summary>
    /// Only in an on-chip analyser's file. One with no timescale may be a simulator's, where X is a real level.
    /// </summary>
    public override bool MarksUnrecordedWithX => Instrument.IsOnChip && header.Tick is not null;

    /// <summary>Lines of <see cref="SigrokVoltage"/> can come between the changes.</summary>
    public bool HasVoltages { get; init; }

    protected override bool Read(Probes probes)
    {
        IsGap = false;
        try
        {
            var hasStep = isDone || hasLostTheTime
                ? End(isStepWhole: false)
                : ReadStep(probes) || End(isStepWhole: !text.IsTruncated);
            if (marks is not null)
            {
                (IsGap, StartsWindow) = (IsGap || marks.IsInGap, marks.TakeNewWindow());
            }

            return hasStep;
        }
        catch (InputException) when (text.IsInUnendedLine)
        {
            return End(isStepWhole: false);
        }
    }

    protected override InputException Malformed(string what) => text.Malformed(what);

    private bool ReadStep(Probes probes)
    {
        for (var word = text.Word(); !word.IsEmpty; word = text.Word())
        {
            if (HasVoltages && word[^1] == ':' && SkipsVoltage())
            {
                continue;
            }

            switch ((char)word[0])
            {
                case '#':
                    if (MoveTo(word))
                    {
                        return true;
                    }

                    break;
                case '0' or '1' or 'x' or 'X' or 'z' or 'Z' or 'u' or 'U' or 'w' or 'W' or 'h' or 'H' or 'l' or 'L' or '-'
                    when word.Length > 1:
                    Change(probes, word[..1], word[1..]);
                    break;
                case 'b' or 'B':
                    ChangeVector(probes, word[1..]);
                    break;
                case 'r' or 'R' or 's' or 'S':
                    NetOf(text.Word());
                    break;
                case '$':
                    if (Command(word))
                    {
                        return true;
                    }

                    break;
                default:
                    throw text.Malformed($"expected a time or a value change, found {CaptureText.Quote(word)}.");
            }
        }

        return false;
    }

    private bool SkipsVoltage()
    {
        text.Unread();
        if (text.TryLine(out var line) && SigrokVoltage.IsIn(line))
        {
            return true;
        }

        text.Unread();
        text.Word();
        return false;
    }

    /// <summary>
    /// Ends the file. A last timestep that is not whole is dropped, since it could show edges in an order that they never
    /// had.
    /// </summary>
    private bool End(bool isStepWhole)
    {
        if (!isDone && (text.IsInUnendedLine || text.IsTruncated || isInSection))
        {
            CutOffAt = text.LineNumber;
        }

        (isDone, Time) = (true, now ?? Time.Zero);
        return isStepWhole && hasChanged && !isInSection;
    }

    /// <summary>Returns whether the time ends a step. One that was cut short still ends it.</summary>
    private bool MoveTo(ReadOnlySpan<byte> word)
    {
        var before = now ?? Time.Zero;
        var next = word.Length == 1 && text.IsInUnendedLine ? Time.LongAgo : TimeOf(word);
        if (next < before && (now is not null || hasChanged))
        {
            next = text.IsInUnendedLine ? before : throw WentBack(before, next);
        }

        // Levels that come before any time are those of the first.
        var endsStep = hasChanged && (next > before || text.IsInUnendedLine);
        hasLostTheTime = endsStep && next <= before;
        (Time, now, hasChanged, isInSection) =
            (before, next == Time.LongAgo ? before : next, hasChanged && !endsStep, false);
        return endsStep;
    }

    private Time TimeOf(ReadOnlySpan<byte> word)
    {
        var (ticks, isPlain) = (0L, word.Length is > 1 and <= 19);
        foreach (var letter in word[1..])
        {
            isPlain &= char.IsAsciiDigit((char)letter);
            ticks = (ticks * 10) + (letter - '0');
        }

        if (isPlain && ticks <= mostTicks)
        {
            return new(ticks * tickPs);
        }

        Int128 many = ticks;
        if (!isPlain && (word.Length > MaxDigits || !Int128.TryParse(word[1..], out many)))
        {
            throw text.Malformed($"{CaptureText.Quote(word)} is no time. It needs a whole number.");
        }

        return Math.Abs((double)many) is < 1e28 and var count && count * (double)tick < 2.0 * Time.Limit.Ps
            && Math.Round((decimal)many * tick, MidpointRounding.AwayFromZero) is var ps && Math.Abs(ps) <= Time.Limit.Ps
            ? new((long)ps)
            : throw TooLate();
    }

    private void ChangeVector(Probes probes, ReadOnlySpan<byte> bits)
    {
        var code = text.WordInBlock();
        if (code.IsEmpty)
        {
            bits = bits.ToArray();
            code = text.Word();
        }

        Change(probes, bits, code);
    }

    private void Change(Probes probes, ReadOnlySpan<byte> bits, ReadOnlySpan<byte> code)
    {
        var net = NetOf(code);
        if (probes.Follows(net) && !isOff)
        {
            hasChanged = !bits.IsEmpty && probes.TrySet(net, bits)
                ? true
                : throw text.Malformed($"{CaptureText.Quote(bits)} is no binary value.");
        }

        hasChanged |= marks is not null && marks.Take(net, bits);
    }

    /// <summary>
    /// The net of an identifier code. In a line that was cut off, a short code is refused, since it can be the start of a
    /// longer one.
    /// </summary>
    private int NetOf(ReadOnlySpan<byte> code) =>
        header.Codes.Find(code) is >= 0 and var net && !(text.IsInUnendedLine && code.Length < header.Codes.LongestCode)
            ? net
            : throw text.Malformed($"no $var declares the code {CaptureText.Quote(code)}.");

    /// <summary>Returns whether a gap starts.</summary>
    private bool Command(ReadOnlySpan<byte> word)
    {
        isInSection = !word.SequenceEqual("$end"u8);
        if (word.SequenceEqual("$dumpoff"u8))
        {
            (IsGap, isOff, hasChanged, Time) = (!isOff, true, false, now ?? Time.Zero);
            return IsGap;
        }

        if (word.SequenceEqual("$comment"u8))
        {
            while (text.Word() is { IsEmpty: false } inside && (isInSection = !inside.SequenceEqual("$end"u8)))
            {
                // Icarus ends a file at its $dumplimit with "Dump file limit (4000 bytes) exceeded."
                CutOffAt = inside.SequenceEqual("exceeded."u8) ? text.LineNumber : CutOffAt;
            }
        }
        else if (word.SequenceEqual("$dumpon"u8))
        {
            isOff = false;
        }
        else if (isInSection && !word.SequenceEqual("$dumpvars"u8) && !word.SequenceEqual("$dumpall"u8))
        {
            throw text.Malformed($"{CaptureText.Quote(word)} cannot come after $enddefinitions.");
        }

        return false;
    }
}
