using System.Text;
using CoSim.Core;

namespace CoSim.Captures;

/// <summary>Reads a capture from start to end, one timestep at a time, in constant memory.</summary>
/// <param name="instrument">What made it.</param>
/// <param name="tick">The picoseconds to which its times are rounded.</param>
internal abstract class CaptureReader(Instrument instrument, decimal tick)
{
    private static readonly IDialect<VcdHeader>[] VcdDialects =
        [new VivadoVcd(), new SignalTapVcd(), new LiteScopeVcd(), new MigenVcd(), new SigrokVcd(), new PlainVcd()];

    private static readonly IDialect<CsvHead>[] CsvDialects =
        [new VivadoCsv(), new SignalTapCsv(), new LiteScopeCsv(), new WaveFormsCsv(), new SigrokCsv(), new PlainCsv()];

    private readonly Time leastStep = instrument.LeastStep(tick);
    private Time lastStep = Time.LongAgo;

    public abstract IReadOnlyList<Channel> Channels { get; }

    public Instrument Instrument { get; } = instrument;

    public SamplePeriod? Period => Instrument.Period;

    /// <summary>
    /// Whether an X means that the analyser has no level for a wire. If not, it means that the wire itself had none.
    /// </summary>
    public abstract bool MarksUnrecordedWithX { get; }

    /// <summary>The time of the last step. Once there are no more, it is where the capture ends.</summary>
    public Time Time { get; protected set; }

    /// <summary>The last step has no levels: the recording pauses from here until the next.</summary>
    public bool IsGap { get; protected set; }

    /// <summary>The last step starts a new window of the analyser, so any time may have passed before it.</summary>
    public bool StartsWindow { get; protected set; }

    /// <summary>The line in which the file stops short, if it does.</summary>
    public long? CutOffAt { get; protected set; }

    /// <summary>
    /// Reads the declarations. The format is told by content. <paramref name="given"/> overrides the file.
    /// </summary>
    public static CaptureReader Open(CaptureSource source, SamplePeriod? given = null)
    {
        if (source.Archive is { } archive)
        {
            return SigrokSessionReader.Open(new(source.Name, archive), given, source.Interrupt);
        }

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
                return first == '$'
                    ? Open(VcdDialects, new(text, stated), given)
                    : Open(CsvDialects, new(text, stated), given);
            }
        }

        throw text.Refused("is empty.");
    }

    /// <summary>Moves on to the next timestep that can have changed a probe. Times only ever go up.</summary>
    public bool Next(Probes probes)
    {
        var hasStep = Read(probes);
        if (hasStep && !IsGap)
        {
            lastStep = Time >= lastStep + leastStep ? Time : throw TooClose();
        }

        return hasStep;
    }

    protected abstract bool Read(Probes probes);

    protected abstract InputException Malformed(string what);

    protected InputException TooLate() => Malformed($"the time is beyond the limit of {Time.Limit}.");

    protected InputException WentBack(Time from, Time to) => Malformed($"the time goes back from {from} to {to}.");

    /// <summary>Opens the file with the first dialect that recognises it. The last dialect accepts any file.</summary>
    private static CaptureReader Open<THead>(IDialect<THead>[] dialects, THead head, SamplePeriod? given) =>
        dialects.Select(dialect => dialect.TryOpen(head, given)).First(reader => reader is not null)!;

    private InputException TooClose() => Malformed(
        $"the samples at {lastStep} and {Time} are {Time - lastStep} apart, but the sample period is {Period!.Time}, "
        + $"from {Period.Source}. Give the true one with its unit, as in --sample-period 100MHz, or 0 for exact times.");
}
