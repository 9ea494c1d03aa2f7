using System.Runtime.CompilerServices;
using CoSim.Core;

namespace CoSim.Bridge;

/// <summary>
/// Connects an event-driven simulator to a session. A simulator reports a timestep's changes one by one, in any order, and
/// cannot say which is the last. So a timestep is held back until a call comes from a later one. An alarm, which is a
/// timer in the simulator, makes sure that such a call comes before the step could change an output.
/// </summary>
internal sealed class Board
{
    private readonly ISession session;
    private readonly DelayedSession? delayed;
    private readonly SampleQueue queue;

    /// <summary>
    /// The chips in the order of their names, which reports use, and in the order in which the simulator added their
    /// modules.
    /// </summary>
    private readonly ChipSocket[] sockets, byModule;

    /// <summary>The socket, if there is exactly one chip. Otherwise null.</summary>
    private readonly ChipSocket? only;
    private readonly PinChange[] changes;

    /// <summary>
    /// The words that chips have put out in this timestep, to tell another chip's data from the controller's. Null where
    /// that cannot or need not be told.
    /// </summary>
    private readonly List<(ChipSocket Chip, Pin Pin, Word Word)>? justDriven;
    private bool isHolding;
    private Time now;
    private Time lastActivity;

    public Board(ISession session, bool hasStrengths, int[] chipOfModule, SampleQueue queue)
    {
        (this.session, delayed, this.queue) = (session, session as DelayedSession, queue);
        sockets = [.. session.Instances.Select((_, index) => new ChipSocket(session, index, hasStrengths))];
        (byModule, changes) = ([.. chipOfModule.Select(chip => sockets[chip])], new PinChange[sockets.Length]);
        only = sockets is [var one] ? one : null;
        justDriven = hasStrengths && sockets.Length > 1 ? [] : null;
    }

    /// <summary>The time of the latest thing that the session was told.</summary>
    public Time SessionTime { get; private set; }

    /// <summary>Takes the samples that wait in the queue, which need no alarm.</summary>
    public void TakeQueued()
    {
        var samples = queue.Take();
        if (only is { } socket && samples.Length > 1)
        {
            MoveTo(samples[0].Time);
            StepThrough(socket, samples);
            samples = samples[^1..];
        }

        foreach (ref readonly var sample in samples)
        {
            MoveTo(sample.Time);
            Take(byModule[sample.Module], sample.Nets);
        }
    }

    /// <summary>Moves to a time, and gives the session the timestep that this ends, if any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MoveTo(Time time)
    {
        if (time > now)
        {
            Settle();
            now = time;
            if (delayed is not null)
            {
                CatchUp(delayed);
            }
        }
        else if (time < now)
        {
            throw WentBack();
        }
    }

    /// <summary>
    /// Takes the nets on a module's ports. Returns the delay after which the simulator must <see cref="Wake"/> it, or
    /// zero.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Time Sample(int module, in Pins nets)
    {
        // A change of a bus alone never changes an output, and is mostly just the chip's own output coming back. So only
        // new inputs need an alarm.
        var socket = byModule[module];
        var hasNewInputs = socket.ChangesInputs(nets);
        Take(socket, nets);

        // If this sample ended a calm watch, the device has not seen it yet and would give the same trigger. So close the
        // watch without asking.
        ref var watch = ref queue.Watches[module];
        watch = watch.IsCalm ? default : WatchOf(socket);
        return socket.Info.IsPrompt ? socket.Alarms.Set(now, now + OutputPlayer.Nudge)
            : hasNewInputs ? Expect(socket, session.LeastOutputDelay(socket.Chip, socket.WithNewInputs))
            : Time.Zero;
    }

    /// <summary>Gives a module's outputs at this time, and returns as <see cref="Sample"/> does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Time Wake(int module, ref Outputs outputs)
    {
        var socket = byModule[module];
        var next = socket.Player.Play(now);
        ref readonly var shown = ref socket.Player.Shown;
        (outputs.Value, outputs.Unknown, outputs.Strong, outputs.Weak) =
            (shown.Value, shown.Unknown, shown.Strong, shown.Weak);
        if (socket.Player.Changes != 0)
        {
            lastActivity = now;
            if (socket.FollowOutputs())
            {
                isHolding = socket.IsPending = true;
            }

            if (justDriven is not null)
            {
                socket.ListDriven(justDriven);
            }
        }

        socket.Alarms.Rang(now);
        next = next == Time.Never ? socket.Alarms.Guess(now) : next;

        // The last watch is still safe. Asking for a wider one pays only if none can wait now, or the outputs have no more
        // changes to come.
        if (queue.Watches[module].IsClosed || next == Time.Never)
        {
            queue.Watches[module] = WatchOf(socket);
        }

        return socket.Alarms.Set(now, delayed is null ? next : Time.Min(next, NextArrival(socket)));
    }

    /// <summary>The bench says which wires of a bus the controller drives, as part of this timestep.</summary>
    /// <returns>See <see cref="BusClaims.Yielded"/>.</returns>
    public ulong Claim(int chip, Pin bus, Word mask)
    {
        (isHolding, sockets[chip].IsPending, lastActivity) = (true, true, now);
        if (sockets[chip].Claim(bus, mask))
        {
            session.SeeTurnaround(BackdoorTime(), chip, bus.Mask);
        }

        return sockets[chip].Yielded();
    }

    /// <summary>The bench itself has come to this time, and not just an alarm.</summary>
    public void NoteActivity() => lastActivity = now;

    /// <summary>The time to give a backdoor call, which comes before the pins of its own timestep.</summary>
    public Time BackdoorTime() => SessionTime = lastActivity = now;

    /// <summary>
    /// Passes on the last timestep, and gives the time at which the simulation ended. An alarm that changed nothing does
    /// not count as activity. It may be all that kept the simulator going, and a server needs more alarms than a local
    /// session, so the end would differ between the two.
    /// </summary>
    public Time Finish(Time time)
    {
        var end = time > now ? time : lastActivity;
        Settle();
        return end;
    }

    /// <summary>Gives the session the timestep that is held back. No more pins may come at its time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Settle()
    {
        if (!isHolding)
        {
            return;
        }

        isHolding = false;
        if (only is not { } socket)
        {
            SettleSeveral();
        }
        else if (socket.Settle())
        {
            session.Step(SessionTime = now, new(in socket.Given));
        }
    }

    private void CatchUp(DelayedSession board)
    {
        board.CatchUp(now);
        (SessionTime, lastActivity) = (Time.Max(SessionTime, board.LastArrival), Time.Max(lastActivity, board.LastArrival));
    }

    /// <summary>
    /// When to wake a chip that has board delays: after the next pin change arrives, since that can change an output.
    /// </summary>
    private Time NextArrival(ChipSocket socket) =>
        socket.Info.Delays.Count > 0 && delayed!.NextArrival != Time.Never ? delayed.NextArrival + OutputPlayer.Nudge
        : Time.Never;

    /// <summary>
    /// The error for a time that goes back. In Icarus, a negative 64-bit delay such as <c>#(400 - $time)</c> makes the
    /// time wrap round.
    /// </summary>
    private InputException WentBack() =>
        new($"simulated time went back after {now}. Look for a delay that is negative, or far too long.");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Take(ChipSocket socket, in Pins nets)
    {
        if (justDriven is not null)
        {
            socket.AttributeBuses(nets, justDriven);
        }

        socket.Sample(nets);
        (isHolding, socket.IsPending, lastActivity) = (true, true, now);
    }

    /// <summary>
    /// A fast path for a single chip. A sample that is followed by one of a later time completes its timestep, so only the
    /// last timestep need be held back.
    /// </summary>
    private void StepThrough(ChipSocket socket, ReadOnlySpan<Sample> samples)
    {
        ref readonly var sample = ref samples[0];
        foreach (ref readonly var next in samples[1..])
        {
            if (next.Time != sample.Time)
            {
                if (socket.Settle(sample.Nets))
                {
                    session.Step(SessionTime = sample.Time, new(in socket.Given));
                }

                now = next.Time > now ? next.Time : throw WentBack();
            }

            sample = ref next;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Time Expect(ChipSocket socket, Time leastDelay) =>
        leastDelay == Time.Never ? Time.Zero : socket.Alarms.Expect(now, now + leastDelay + OutputPlayer.Nudge);

    private Watch WatchOf(ChipSocket socket) => socket.CanWait ? socket.WatchFor(session.Trigger(socket.Chip)) : default;

    private void SettleSeveral()
    {
        var count = 0;
        foreach (var socket in sockets)
        {
            if (socket.IsPending && socket.Settle())
            {
                changes[count++] = socket.Given;
            }
        }

        justDriven?.Clear();
        if (count > 0)
        {
            session.Step(SessionTime = now, changes.AsSpan(0, count));
        }
    }
}
