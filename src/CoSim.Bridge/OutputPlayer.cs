using CoSim.Core;

namespace CoSim.Bridge;

/// <summary>
/// The drivers of all of a chip's outputs, packed like <see cref="Pins"/>. It is <c>cosim_outputs</c> in C.
/// </summary>
/// <param name="Value">The level of each driven wire, or its stand-in.</param>
/// <param name="Unknown">Wires at X.</param>
/// <param name="Strong">Wires that are driven at full strength.</param>
/// <param name="Weak">Wires that are driven at pull strength, always with X.</param>
internal record struct Outputs(ulong Value, ulong Unknown, ulong Strong, ulong Weak);

/// <summary>
/// Plays a chip's schedules into a simulator. Data applied exactly at its access time would race a flop that samples
/// then, so data and high-Z come 1 ps early, and everything else 1 ps late.
/// </summary>
internal sealed class OutputPlayer((Pin Pin, Schedule Schedule)[] outputs)
{
    private Outputs shown;

    public static Time Nudge => new(1);

    /// <summary>What is on the simulator's pins.</summary>
    public ref readonly Outputs Shown => ref shown;

    /// <summary>The strongly driven wires that carry a valid word, and not the X between two.</summary>
    public ulong Data { get; private set; }

    /// <summary>The wires that the last <see cref="Play"/> changed.</summary>
    public ulong Changes { get; private set; }

    /// <summary>Moves <see cref="Shown"/> to <paramref name="now"/>, and returns the time of its next change.</summary>
    public Time Play(Time now)
    {
        var (value, unknown, strong, weak, data, next) = (0UL, 0UL, 0UL, 0UL, 0UL, Time.Never);
        foreach (ref readonly var output in outputs.AsSpan())
        {
            var drives = output.Schedule.Drives;
            var index = drives.Length - 1;
            for (; index > 0; index--)
            {
                var time = Schedule.IsEarly(drives, index) ? drives[index].Time - Nudge : drives[index].Time + Nudge;
                if (time <= now)
                {
                    break;
                }

                next = Time.Min(next, time);
            }

            ref readonly var drive = ref drives[index];
            if (drive.State != DriveState.Off)
            {
                var pin = output.Pin;
                value |= (ulong)drive.Word.Value << pin.Offset;
                unknown |= (ulong)drive.Word.Unknown << pin.Offset;
                weak |= drive.State == DriveState.Turning ? pin.Mask : 0;
                strong |= drive.State == DriveState.Turning ? 0 : pin.Mask;
                data |= drive.State == DriveState.Data ? pin.Mask : 0;
            }
        }

        Changes = (value ^ shown.Value) | (unknown ^ shown.Unknown) | (strong ^ shown.Strong)
            | (weak ^ shown.Weak) | (data ^ Data);
        (shown.Value, shown.Unknown, shown.Strong, shown.Weak, Data) = (value, unknown, strong, weak, data);
        return next;
    }
}
