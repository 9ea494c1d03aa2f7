using CoSim.Core;

namespace CoSim.Protocol;

/// <summary>The commands that have yet to be sent, in order.</summary>
internal sealed class CommandQueue
{
    /// <summary>Keeps a request far below the server's size limit, and a finding from waiting long.</summary>
    private const int Capacity = 4096;

    private readonly V1.Steps reusedSteps = new();
    private int count;

    public V1.SimulateRequest Request { get; } = new();

    public bool IsFull => count >= Capacity;

    public void Add(Time time, V1.Command command)
    {
        command.TimePs = time.Ps;
        Request.Commands.Add(command);
        count++;
    }

    public void Add(Time time, in PinChange change)
    {
        if (Request.Commands is not [.., { Steps: { } steps }])
        {
            steps = reusedSteps.TimePs.Count == 0 ? reusedSteps : new();
            Request.Commands.Add(new V1.Command { Steps = steps });
        }

        steps.TimePs.Add(time.Ps);
        steps.Instance.Add((uint)change.Instance);
        steps.Value.Add(change.Pins.Value);
        steps.Unknown.Add(change.Pins.Unknown);
        steps.Driven.Add(change.Pins.Driven);
        count++;
    }

    public void Clear()
    {
        Request.Commands.Clear();
        reusedSteps.TimePs.Clear();
        reusedSteps.Instance.Clear();
        reusedSteps.Value.Clear();
        reusedSteps.Unknown.Clear();
        reusedSteps.Driven.Clear();
        count = 0;
    }
}
