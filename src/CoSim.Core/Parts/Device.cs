namespace CoSim.Core;

/// <summary>
/// One chip: a deterministic function of its pin history. It has no clock, thread or file, and allocates nothing on
/// a legal cycle. Time never goes back from one call to the next.
/// </summary>
public abstract class Device
{
    /// <summary>
    /// Takes one timestep's settled changes, and schedules outputs from <paramref name="now"/> on. Every wire is Z
    /// before the first step.
    /// </summary>
    public abstract void Step(Time now, in Edges edges);

    /// <summary>
    /// How long the outputs would stay as scheduled if these edges came next, or <see cref="Time.Never"/>. The simulator
    /// may wait that long before it passes the timestep on, so zero is always right and more is faster.
    /// <see cref="Output.Spoil"/> does not count as a change. It is the only effect that a change of an inout pin may
    /// have, unless this gives zero before the first step, for edges with no change, as the default does.
    /// </summary>
    [Experimental(Unsettled.Id)]
    public virtual Time LeastOutputDelay(in Edges edges) => Time.Zero;

    /// <summary>
    /// What must happen before a step changes an output, other than by <see cref="Output.Spoil"/>. The simulator collects
    /// the timesteps until then and passes them on together, so the default is always right and a narrower trigger is
    /// faster. <paramref name="levels"/> are the pins as the last step left them.
    /// </summary>
    [Experimental(Unsettled.Id)]
    public virtual OutputTrigger Trigger(in Pins levels) => default;

    /// <summary>Judges what the passing of time alone has broken. Called before each backdoor call and at the end.</summary>
    public virtual void Advance(Time now)
    {
    }

    /// <summary>Judges what is already overdue, just before <c>set_checks</c> turns the checks off.</summary>
    [Experimental(Unsettled.Id)]
    public virtual void Pause(Time now)
    {
    }

    /// <summary>
    /// The wires whose going to X or Z would break <see cref="Rule.UnknownInput"/> now, such as a strobe's. One that did so
    /// while the checks were off is reported once they are on again.
    /// </summary>
    [Experimental(Unsettled.Id)]
    public virtual ulong WiresThatMustBeKnown() => 0;

    /// <summary>Judges what is still open when the simulation ends.</summary>
    public virtual void Finish(Time now)
    {
    }

    /// <summary>
    /// Called before <see cref="Finish"/> if a capture ends while the chip runs on. The cycle under way could still turn
    /// out to be of any kind.
    /// </summary>
    [Experimental(Unsettled.Id)]
    public virtual void BreakOff(Time now)
    {
    }

    /// <summary>Where the last word that was scheduled on an output is stored, or -1.</summary>
    [Experimental(Unsettled.Id)]
    public virtual int SourceOf(Pin output) => -1;

    public abstract Word Peek(Time now, int address);

    public abstract void Poke(Time now, int address, Word word);

    /// <summary>
    /// Stores consecutive words of a memory image. If a word was never written and already is what the image says, the
    /// device may leave it, and so keep the value that a two-state simulator shows for its unknown bits.
    /// </summary>
    [Experimental(Unsettled.Id)]
    public virtual void Load(Time now, int address, ReadOnlySpan<Word> words)
    {
        foreach (var word in words)
        {
            Poke(now, address++, word);
        }
    }

    /// <summary>
    /// Makes unknown the data that a violation corrupts, and returns a sentence that says so: "Row 0x012 is now unknown."
    /// </summary>
    public abstract string Spoil(Harm harm, Rule rule, Time time);
}
