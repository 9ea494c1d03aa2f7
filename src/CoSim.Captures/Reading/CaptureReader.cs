using System.Text;
using CoSim.Core;

namespace CoSim.Captures;

/// <summary>Reads a capture from start to end, one timestep at a time, in constant memory.</summary>
internal abstract class CaptureReader(CaptureText text)
{
    public abstract IReadOnlyList<Channel> Channels { get; }

    /// <summary>Null where neither the file nor the user gives one.</summary>
    public SamplePeriod? Period { get; protected init; }

    /// <summary>The time of the last step. Once there are no more, it is where the capture ends.</summary>
    public Time Time { get; protected set; }

    /// <summary>The last step has no levels: the recording pauses from here until the next.</summary>
    public bool IsGap { get; protected set; }

    /// <summary>The line in which the file stops short, if it does.</summary>
    public long? CutOffAt { get; protected set; }

    protected CaptureText Text { get; } = text;

    /// <summary>
    /// Reads the declarations. The format is told by content. <paramref name="given"/> overrides the file.
    /// </summary>
    public static CaptureReader Open(CaptureSource source, SamplePeriod? given = null)
    {
        var text = new CaptureText(source);
        SamplePeriod? stated = null;
        while (text.TryLine(out var line))
        {
            // sigrok-cli puts this line before either format when it converts a file.
            if (line.StartsWith("META "u8))
            {
                stated ??= SamplePeriod.InComment(Encoding.UTF8.GetString(line));
            }
            else if (line.Trim(" \t"u8) is [var first, ..])
            {
                text.Unread();
                return first == '$' ? new VcdReader(text, stated, given) : new CsvReader(text, stated, given);
            }
        }

        throw new InputException($"{source.Name} is empty.");
    }

    /// <summary>Moves on to the next timestep that can have changed a probe. Times only ever go up.</summary>
    public abstract bool Next(Probes probes);

    protected InputException TooLate() => Text.Malformed($"the time is beyond the limit of {Time.Limit}.");

    protected InputException WentBack(Time from, Time to) => Text.Malformed($"the time goes back from {from} to {to}.");
}
