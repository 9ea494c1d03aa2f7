using CoSim.Core;

namespace CoSim.Bridge;

/// <summary>
/// Connects an event-driven simulator to a session. A simulator reports a timestep in pieces and in any order, and
/// cannot say which piece is the last. So a timestep is held back until a call comes from a later one, and an alarm
/// makes sure that one comes before the step could change an output.
/// </summary>
internal sealed class Board
{
    private readonly ISession session;
    private readonly ChipSocket[] sockets;
    private readonly List<ChipSocket> pending = [];
    private readonly List<OutputPlayer> justChanged = [];
    private readonly PinChange[] changes;
    private Time now;
    private Time lastActivity;

    public Board(ISession session, bool hasStrengths)
    {
        this.session = session;
        sockets = [.. session.Instances.Select((_, index) => new ChipSocket(session, index, hasStrengths))];
        changes = new PinChange[sockets.Length];
    }

    /// <summary>The time of the latest thing that the session was told.</summary>
    public Time SessionTime { get; private set; }

    /// <summary>Moves to a time, and gives the session the timestep that this ends, if any.</summary>
    public void MoveTo(Time time)
    {
        if (time > now)
        {
            Settle();
            justChanged.Clear();
            now = time;
        }
    }

    /// <summary>Takes the nets on a chip's pins. Returns whether the simulator must call <see cref="SetAlarm"/>.</summary>
    public bool Sample(int chip, Pins nets)
    {
        var socket = sockets[chip];
        Hold(socket);
        var inputsChanged = socket.Sample(nets, justChanged);

        // A bus alone starts no output change, and most changes of a bus are the echo of the chip's own output.
        var reaction = socket.Info.StopsOnViolation ? Time.Zero
            : inputsChanged ? session.Reaction(now, chip, socket.WithNewInputs)
            : Time.Never;
        return reaction != Time.Never && socket.Alarms.Want(now + reaction + OutputPlayer.Nudge);
    }

    /// <summary>The delay after which the simulator must call <see cref="Wake"/>, or zero.</summary>
    public Time SetAlarm(int chip) => sockets[chip].Alarms.Set(now);

    /// <summary>Gives a chip's outputs at this time. The simulator then calls <see cref="SetAlarm"/>.</summary>
    public Outputs Wake(int chip)
    {
        var socket = sockets[chip];
        var before = justChanged.Count;
        socket.Alarms.Rang(now);
        var outputs = socket.Play(now, justChanged);
        if (justChanged.Count > before)
        {
            // An output that lets go can uncover the controller's level without changing the net.
            Hold(socket);
        }

        return outputs;
    }

    /// <summary>The time to give a backdoor call, which comes before the pins of its own timestep.</summary>
    public Time BackdoorTime() => SessionTime = lastActivity = now;

    /// <summary>
    /// Settles the last timestep and gives the time at which the simulation ended. An alarm that rang for nothing
    /// does not count: it may be all that kept the simulator going, and a server needs more of them than a local session.
    /// </summary>
    public Time Finish(Time time)
    {
        var end = time > now ? time : lastActivity;
        Settle();
        return end;
    }

    private void Hold(ChipSocket socket)
    {
        lastActivity = now;
        if (!socket.IsPending)
        {
            socket.IsPending = true;
            pending.Add(socket);
        }
    }

    private void Settle()
    {
        var count = 0;
        foreach (var socket in pending)
        {
            if (socket.TrySettle(out var pins))
            {
                changes[count++] = new(socket.Index, pins);
            }
        }

        pending.Clear();
        if (count > 0)
        {
            // Chips report in the order of their names, not in the order that the simulator happened to run them.
            var step = changes.AsSpan(0, count);
            step.Sort(static (a, b) => a.Instance - b.Instance);
            session.Step(SessionTime = now, step);
        }
    }
}
