namespace CoSim.Core;

/// <summary>
/// Wraps a session, and delays the pins between the controller and its chips. The inner session gets exactly the timesteps
/// that transport delays in the bench would give it. So the devices, the server and the protocol need know nothing of
/// <c>delay=</c>.
/// </summary>
internal sealed class DelayedSession : ISession
{
    private readonly ISession chips;
    private readonly Traces[] boards;
    private readonly PriorityQueue<(ulong Wires, Pins Levels), (Time Arrival, int Chip)> onTheirWay = new();
    private readonly PinChange[] arrived;

    private DelayedSession(ISession chips, bool seesTurnaround)
    {
        this.chips = chips;
        boards = [.. chips.Instances.Select((_, index) => new Traces(chips, index, seesTurnaround))];
        arrived = new PinChange[boards.Length];

        // The simulator must not hold back a delayed chip's timesteps, or their arrival would be scheduled too late.
        Instances = [.. chips.Instances.Select(chip => chip.Delays.Count > 0 ? chip with { IsPrompt = true } : chip)];
        Array.ForEach(boards, board => board.Follow(Time.Zero));
    }

    public IReadOnlyList<InstanceInfo> Instances { get; }

    public long RoundTrips => chips.RoundTrips;

    /// <summary>When a pin's change last reached a chip.</summary>
    public Time LastArrival { get; private set; }

    /// <summary>When the next will, or <see cref="Time.Never"/>. Outputs are known only up to then.</summary>
    public Time NextArrival => onTheirWay.TryPeek(out _, out var next) ? next.Arrival : Time.Never;

    /// <summary>
    /// Wraps a session, or gives null if no chip has a delay. Call <see cref="CatchUp"/> before reading the wrapper's
    /// outputs.
    /// </summary>
    public static DelayedSession? Around(ISession chips, bool seesTurnaround) =>
        chips.Instances.Any(chip => chip.Delays.Count > 0) ? new(chips, seesTurnaround) : null;

    /// <summary>Gives the chips all that reaches them before this time, and returns it.</summary>
    public Time CatchUp(Time time)
    {
        while (NextArrival is var arrival && arrival < time)
        {
            var count = 0;
            while (onTheirWay.TryPeek(out var change, out var next) && next.Arrival == arrival)
            {
                onTheirWay.Dequeue();
                var board = boards[next.Chip];
                board.AtChip = board.AtChip.With(change.Wires, change.Levels);
                count += count > 0 && arrived[count - 1].Instance == next.Chip ? 0 : 1;
                arrived[count - 1] = new(next.Chip, board.AtChip);
            }

            chips.Step(LastArrival = arrival, arrived.AsSpan(0, count));
            foreach (var change in arrived.AsSpan(0, count))
            {
                boards[change.Instance].Follow(arrival);
            }
        }

        return time;
    }

    public Schedule Output(int instance, int pin, int lane = 0) => boards[instance].Outputs[pin][lane].Schedule;

    public void Step(Time time, ReadOnlySpan<PinChange> changes)
    {
        foreach (var (chip, pins) in changes)
        {
            var board = boards[chip];
            var changed = board.AtController.Differences(pins);
            foreach (var (delay, wires) in board.Inputs)
            {
                if ((wires & changed) != 0)
                {
                    onTheirWay.Enqueue((wires, pins), (time + delay, chip));
                }
            }

            board.AtController = pins;
        }

        CatchUp(time + new Time(1));
    }

    public Time LeastOutputDelay(int instance, in Pins next) => chips.LeastOutputDelay(instance, next);

    public OutputTrigger Trigger(int instance) => chips.Trigger(instance);

    public Marker Marker(int instance) => chips.Marker(instance);

    public Word Peek(Time time, int instance, uint address) => chips.Peek(CatchUp(time), instance, address);

    public void Peek(Time time, int instance, uint address, Span<Word> words) =>
        chips.Peek(CatchUp(time), instance, address, words);

    public void Poke(Time time, int instance, uint address, Word word) => chips.Poke(CatchUp(time), instance, address, word);

    public void Load(Time time, int instance, uint address, ReadOnlySpan<Word> words) =>
        chips.Load(CatchUp(time), instance, address, words);

    public long ViolationCount(Time time, int instance) => chips.ViolationCount(CatchUp(time), instance);

    public void SetChecks(Time time, int instance, bool on) => chips.SetChecks(CatchUp(time), instance, on);

    public void Sampled(Time time, int instance, ulong wires) => chips.Sampled(CatchUp(time), instance, wires);

    public void SeeTurnaround(Time time, int instance, ulong wires) => chips.SeeTurnaround(CatchUp(time), instance, wires);

    /// <summary>What is still on its way never arrives, as in a simulator.</summary>
    public IReadOnlyList<DeviceReport> End(Time time)
    {
        CatchUp(time + new Time(1));
        return chips.End(Time.Max(time, LastArrival));
    }

    public void Dispose() => chips.Dispose();

    /// <summary>The board's wires between the controller and one chip.</summary>
    private sealed class Traces
    {
        private readonly DelayedOutput[] lanes;

        public Traces(ISession chips, int index, bool seesTurnaround)
        {
            var chip = chips.Instances[index];
            Inputs =
            [
                .. chip.Pins.Where(pin => pin.Direction != PinDirection.Output)
                    .GroupBy(chip.DelayOf, (delay, pins) => (delay, pins.Aggregate(0UL, (wires, pin) => wires | pin.Mask))),
            ];
            DelayedOutput Delayed(Pin lane) => new(
                chips.Output(index, lane.Index, lane.Lane), chip.DelayOf(lane),
                hidesController: !seesTurnaround && lane.Direction == PinDirection.Inout);
            Outputs =
                [.. chip.Pins.Select(pin => pin.Direction == PinDirection.Input ? [] : pin.Lanes.Select(Delayed).ToArray())];
            lanes = [.. Outputs.SelectMany(pin => pin)];
        }

        public (Time Delay, ulong Wires)[] Inputs { get; }

        /// <summary>By pin and lane.</summary>
        public DelayedOutput[][] Outputs { get; }

        public Pins AtController { get; set; } = Pins.Floating;

        public Pins AtChip { get; set; } = Pins.Floating;

        public void Follow(Time now)
        {
            foreach (var lane in lanes)
            {
                lane.Follow(now);
            }
        }
    }
}
