using CoSim.Core;

namespace CoSim.Bridge;

/// <summary>
/// The chips, pins and clock of a harness. Unlike a simulator's net, a harness gives just its own side of each pin. So
/// the <see cref="Simulation"/> is never woken to play outputs, and passes those levels to the session as they are.
/// </summary>
internal sealed class HarnessBoard(Simulation simulation)
{
    private const int MaxPins = SessionRequest.MaxInstances * Pinout.MaxBits;

    private readonly List<HarnessChip> chips = [];
    private readonly List<HarnessPin> pins = [];
    private readonly Dictionary<(int Chip, string Name, int Width), int> pinNumbers = [];
    private bool isStarted;
    private Time lastStep = Time.LongAgo;

    public Time Now { get; private set; }

    public int AddChip(InstanceRequest instance)
    {
        var refusal = isStarted ? "the simulation has started. Add every chip before using any."
            : instance.Name.Length == 0 ? "it needs a name."
            : chips.Exists(chip => chip.Name == instance.Name) ? "another chip has that name."
            : chips.Count == SessionRequest.MaxInstances ? $"the limit is {SessionRequest.MaxInstances} chips."
            : null;
        if (refusal is not null)
        {
            throw new InputException($"cannot add the chip '{instance.Name}': {refusal}");
        }

        // For a user's part with a built-in part's name, the generated class appends a mark to the name. A Verilog module
        // appends it to its version, so move it there.
        var mark = instance.Part.EndsWith(Product.OwnPartMark, StringComparison.Ordinal) ? Product.OwnPartMark : "";
        var unmarked = instance with { Part = instance.Part[..^mark.Length] };
        chips.Add(new(instance.Name, simulation.Add(new(unmarked, $"{Product.Version}{mark}", Wires: null))));
        return chips.Count - 1;
    }

    public int FindPin(int chip, string name, int width)
    {
        if (!pinNumbers.TryGetValue((chip, name, width), out var number))
        {
            var pin = pins.Count < MaxPins
                ? new HarnessPin(Chip(chip), name, width)
                : throw new InputException($"cannot find the pin '{name}': the limit is {MaxPins} pins.");
            if (isStarted)
            {
                pin.Connect();
            }

            pinNumbers[(chip, name, width)] = number = pins.Count;
            pins.Add(pin);
        }

        return number;
    }

    public HarnessChip Chip(int number) => (uint)number < (uint)chips.Count ? chips[number] : throw Foreign("chip");

    public void EnsureStarted()
    {
        if (!isStarted)
        {
            Start();
        }
    }

    public void AdvanceTo(Time time)
    {
        if (time < Now || time > Time.Limit)
        {
            throw new InputException(time < Now
                ? $"simulated time cannot go back from {Now} to {time}."
                : $"simulated time cannot go on to {time}. The limit is {Time.Limit}.");
        }

        if (time > Now)
        {
            Settle();
            Now = time;
            if (simulation.Session is DelayedSession)
            {
                simulation.PassTime(time);
            }
        }
    }

    public void Set(int pin, PinLevel level)
    {
        if (Pin(pin).Set(Now, level) && lastStep == Now)
        {
            throw new InputException(
                $"{Pin(pin)} changed at {Now}, but next_change has already given the chips the pins of that time. "
                + "Set all pins first, then call it.");
        }
    }

    public PinLevel Get(int pin) => Pin(pin).Get(Now);

    public void Sampled(int pin) =>
        simulation.RunPinTask(Pin(pin).Chip.Module, Now, BackdoorTask.Sampled, Pin(pin).Name, default);

    public Time NextChange()
    {
        foreach (var chip in chips)
        {
            foreach (var output in chip.Outputs.Values)
            {
                output.Read(Now);
            }
        }

        Settle();

        // A pin change that is still delayed on the board may change an output, so the harness must look again once it has
        // arrived.
        var next = simulation.Session is DelayedSession { NextArrival: var arrival } && arrival != Time.Never
            ? arrival + OutputPlayer.Nudge
            : Time.Never;
        foreach (var chip in chips)
        {
            foreach (var output in chip.Outputs.Values)
            {
                next = Time.Min(next, output.NextChange(Now));
            }
        }

        return next;
    }

    public Word RunTask(int chip, BackdoorTask task, uint address = 0, Word data = default)
    {
        var target = Chip(chip);
        if (task == BackdoorTask.Poke && (data.Value & ~data.Unknown) > Word.Ones(target.Info.WordWidth))
        {
            throw new InputException(
                $"{target.Name}: poke of 0x{data.Value:X} does not fit a word of {target.Info.WordWidth} bits.");
        }

        return simulation.RunTask(target.Module, Now, task, new(address), data);
    }

    public void RunFileTask(int chip, BackdoorTask task, string path) =>
        simulation.RunFileTask(Chip(chip).Module, Now, task, path);

    /// <summary>Gives the session the pins that have changed at this time.</summary>
    public void Settle()
    {
        foreach (var chip in chips)
        {
            if (chip.Pins != chip.Given)
            {
                (chip.Given, lastStep) = (chip.Pins, Now);
                simulation.Sample(chip.Module, Now, chip.Pins);
            }
        }

        simulation.Settle();
    }

    private static InputException Foreign(string what) => new($"a call names a {what} that this simulation did not give.");

    private HarnessPin Pin(int number) => (uint)number < (uint)pins.Count ? pins[number] : throw Foreign("pin");

    private void Start()
    {
        isStarted = true;
        simulation.Start();
        chips.ForEach(chip => chip.Connect(simulation.Session!));
        pins.ForEach(pin => pin.Connect());
    }
}
