namespace CoSim.Core;

/// <summary>
/// Times the controller taking and releasing one bus, against the chip doing the same. It marks the two events for the
/// rules that have <see cref="Rule.IsTurnaround"/>.
/// </summary>
[Experimental(Unsettled.Id)]
public sealed class Turnaround
{
    private readonly Output output;
    private readonly TimingChecker timing;
    private readonly TimingEvent taken, released;

    /// <summary>
    /// Takes the table's rows that start or end at <paramref name="taken"/> or <paramref name="released"/> as the
    /// turnaround rules of this bus.
    /// </summary>
    public Turnaround(Output output, TimingChecker timing, TimingEvent taken, TimingEvent released)
    {
        (this.output, this.timing, this.taken, this.released) = (output, timing, taken, released);
        output.TurnaroundChecks.AddRange([.. timing.ChecksAt(taken), .. timing.ChecksAt(released)]);
    }

    /// <summary>Adds a turnaround rule of this bus that the device judges itself, and returns its check.</summary>
    public Check Include(Check check)
    {
        output.TurnaroundChecks.Add(check);
        return check;
    }

    /// <summary>
    /// Call it before the timestep's strobes are handled, because releasing the bus at the same instant as a strobe is in
    /// time.
    /// </summary>
    public void NoteRelease(Time now, in Edges edges)
    {
        if (edges.Released(output.Pin))
        {
            timing.Mark(released, now);
        }
    }

    /// <summary>
    /// Call it after the edge that turns the chip off is handled, because taking the bus at that same instant is too soon.
    /// </summary>
    public void NoteTake(Time now, in Edges edges)
    {
        if (edges.Took(output.Pin))
        {
            // A rule that is met excuses nothing, since a user's figures can let the turn-off outlast it.
            timing.Close(taken, now);
            foreach (var check in output.TurnaroundChecks)
            {
                output.TurnOffIsJudgedUntil = check.LastMiss == now ? Time.Never : output.TurnOffIsJudgedUntil;
            }
        }
    }

    /// <summary>
    /// The chip turns on at <paramref name="edge"/>. A controller that still drives is timed when it lets go.
    /// </summary>
    public void ChipTakes(TimingEvent edge, Time now, in Pins pins)
    {
        if (pins.IsDriven(output.Pin))
        {
            output.TurnaroundIsJudged |= timing.Await(released, edge, now);
            output.TurnOffIsJudgedUntil = Time.Min(output.TurnOffIsJudgedUntil, now);
        }
        else
        {
            timing.Close(edge, now);
        }
    }
}
