using CoSim.Core;

namespace CoSim.Captures;

/// <summary>The value changes of a VCD (IEEE 1364, with the nine levels of VHDL).</summary>
internal sealed class VcdReader : CaptureReader
{
    private const int MaxDigits = 30;

    private readonly VcdHeader header;
    private readonly long tickFs;
    private readonly long tickPs;
    private readonly long mostTicks;
    private readonly bool isSigroks;
    private Time? now;
    private bool hasChanged;
    private bool isOff;
    private bool isInSection;
    private bool isDone;

    public VcdReader(CaptureText text, SamplePeriod? stated, SamplePeriod? given)
        : base(text)
    {
        header = new(text);
        Period = given ?? header.Period ?? stated;
        isSigroks = header.Channels is [{ Scope: Channel.SigrokScope }, ..];
        tickFs = (long)(header.Tick * 1000);
        (tickPs, mostTicks) = tickFs % 1000 == 0 ? (tickFs / 1000, Time.Limit.Ps / (tickFs / 1000)) : (0, -1);
    }

    public override IReadOnlyList<Channel> Channels => header.Channels;

    public override bool Next(Probes probes)
    {
        IsGap = false;
        try
        {
            return !isDone ? ReadStep(probes) || End(isStepWhole: !Text.IsTruncated) : End(isStepWhole: false);
        }
        catch (InputException) when (Text.IsInUnendedLine)
        {
            return End(isStepWhole: false);
        }
    }

    private bool ReadStep(Probes probes)
    {
        for (var word = Text.Word(); !word.IsEmpty; word = Text.Word())
        {
            if (isSigroks && word[^1] == ':' && SkipsVoltage())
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
                    NetOf(Text.Word());
                    break;
                case '$':
                    if (Command(word))
                    {
                        return true;
                    }

                    break;
                default:
                    throw Text.Malformed($"expected a time or a value change, found {CaptureText.Quote(word)}.");
            }
        }

        return false;
    }

    private bool SkipsVoltage()
    {
        Text.Unread();
        if (Text.TryLine(out var line) && SigrokVoltage.IsIn(line))
        {
            return true;
        }

        Text.Unread();
        Text.Word();
        return false;
    }

    /// <summary>A timestep that has lost some of its changes could show edges in an order that they never had.</summary>
    private bool End(bool isStepWhole)
    {
        if (!isDone && (Text.IsInUnendedLine || Text.IsTruncated || isInSection))
        {
            CutOffAt = Text.LineNumber;
        }

        (isDone, Time) = (true, now ?? Time.Zero);
        return isStepWhole && hasChanged && !isInSection;
    }

    /// <summary>Returns whether the time ends a step. One that was cut short still ends it.</summary>
    private bool MoveTo(ReadOnlySpan<byte> word)
    {
        var before = now ?? Time.Zero;
        var next = word.Length == 1 && Text.IsInUnendedLine ? Time.LongAgo : TimeOf(word);
        if (next < before && (now is not null || hasChanged))
        {
            next = Text.IsInUnendedLine ? before : throw WentBack(before, next);
        }

        // Levels that come before any time are those of the first.
        var endsStep = hasChanged && (next > before || Text.IsInUnendedLine);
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
            throw Text.Malformed($"{CaptureText.Quote(word)} is no time. It needs a whole number.");
        }

        return Int128.Abs(many) <= (Int128)Time.Limit.Ps * 1000 / tickFs
            ? new((long)(((many * tickFs) + (many < 0 ? -500 : 500)) / 1000))
            : throw TooLate();
    }

    private void ChangeVector(Probes probes, ReadOnlySpan<byte> bits)
    {
        var code = Text.WordInBlock();
        if (code.IsEmpty)
        {
            bits = bits.ToArray();
            code = Text.Word();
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
                : throw Text.Malformed($"{CaptureText.Quote(bits)} is no binary value.");
        }
    }

    /// <summary>In a line that was cut, a short code can be the start of a longer one.</summary>
    private int NetOf(ReadOnlySpan<byte> code) =>
        header.Codes.Find(code) is >= 0 and var net && !(Text.IsInUnendedLine && code.Length < header.Codes.LongestCode)
            ? net
            : throw Text.Malformed($"no $var declares the code {CaptureText.Quote(code)}.");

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
            while (Text.Word() is { IsEmpty: false } inside && (isInSection = !inside.SequenceEqual("$end"u8)))
            {
            }
        }
        else if (word.SequenceEqual("$dumpon"u8))
        {
            isOff = false;
        }
        else if (isInSection && !word.SequenceEqual("$dumpvars"u8) && !word.SequenceEqual("$dumpall"u8))
        {
            throw Text.Malformed($"{CaptureText.Quote(word)} cannot come after $enddefinitions.");
        }

        return false;
    }
}
