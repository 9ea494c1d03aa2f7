namespace CoSim.Core;

/// <summary>
/// Judges the samples of all of a chip's outputs, with one <see cref="ReadCapture"/> for each pin from its first sample
/// on.
/// </summary>
internal sealed class ReadTiming(DeviceContext context)
{
    private readonly ReadCapture?[] captures = new ReadCapture[context.Settings.Part.Pins.Count];

    /// <summary>Whether the chip has put out words of its memory, and nobody has said when any output was sampled.</summary>
    public bool IsUnchecked =>
        context.Settings.Capture == Capture.Simulation && Array.TrueForAll(captures, one => one is null)
        && context.Settings.Part.Pins.Driven().Where(pin => pin.Width == context.Settings.Part.WordWidth)
            .SelectMany(pin => pin.Lanes).Select(context.Output)
            .Any(output => output.Promises
                .Find(promise => promise.Valid.Time > promise.From && promise.Valid.Time != Time.Never) is not null);

    /// <summary>Whether a sample cannot be judged until later steps have come.</summary>
    public bool IsOpen { get; private set; }

    public void Sample(Time now, Pin pin, ulong wires)
    {
        (captures[pin.Index] ??= new(context, pin)).Sample(now, wires);
        Advance(now, waits: true);
    }

    /// <summary>See <see cref="ReadCapture.Advance"/>.</summary>
    public void Advance(Time now, bool waits)
    {
        IsOpen = false;
        foreach (var capture in captures)
        {
            IsOpen |= capture?.Advance(now, waits) == true;
        }
    }

    public void Finish() => Array.ForEach(captures, capture => capture?.Finish());
}
