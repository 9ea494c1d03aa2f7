namespace CoSim.Core;

/// <summary>A chip's side of a whole port, or of one lane of it, as a flop samples it.</summary>
internal sealed class OutputPort(ISession session, int instance, Pin pin)
{
    public Schedule[] Lanes { get; } = [.. pin.Lanes.Select(lane => session.Output(instance, lane.Index, lane.Lane))];

    /// <summary>The word, in which a wire at high-Z is unknown, and the wires that are not at high-Z.</summary>
    public (Word Word, uint Driven) Sample(Time time)
    {
        var (width, value, unknown, driven) = (pin.Width / Lanes.Length, 0u, 0u, 0u);
        for (var lane = 0; lane < Lanes.Length; lane++)
        {
            if (Lanes[lane].Sample(time) is { State: not DriveState.Off, Word: var word })
            {
                value |= word.Value << (lane * width);
                unknown |= word.Unknown << (lane * width);
                driven |= Word.Ones(width) << (lane * width);
            }
        }

        return (new(value, unknown | (Word.Ones(pin.Width) & ~driven)), driven);
    }
}
