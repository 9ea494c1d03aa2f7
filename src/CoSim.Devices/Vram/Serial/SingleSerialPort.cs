using CoSim.Core;
using CoSim.Devices.Dram;
using static CoSim.Devices.Vram.VideoCycles;

namespace CoSim.Devices.Vram;

/// <summary>
/// One register, which the pointer goes round. Every read transfer is timed as a real-time one, and its DT/OE rise turns the
/// output on and must come before RAS rises.
/// </summary>
internal sealed class SingleSerialPort(PortParts parts) : RealTimeSerialPort(parts)
{
    private readonly Time lowZ = parts.Figures.Min("tDLZ", parts.Context.Settings);
    private readonly DataOut dataOut = parts.DataOut;

    public override void EndTransfer(Time now)
    {
        base.EndTransfer(now);
        if (IsReading)
        {
            Timing.Await(Events.TransferEnd, Events.TransferRasRise, now);
        }
        else if (Row.Kind == ReadTransfer)
        {
            Timing.Mark(Events.TransferRasRise, now);
            if (dataOut.OeFell > Row.RasFell)
            {
                // DT/OE has fallen again already, so its hold time is negative.
                Timing.Close(Design.Events.OeFall, dataOut.OeFell);
            }
        }
    }

    protected override void Start(Time now, in Pins levels)
    {
        base.Start(now, levels);
        IsRealTime = true;
    }

    protected override void Advance(Time now, in Pins levels)
    {
        AwaitTap(now);
        Pointer = Pointer with { Address = (Pointer.Address + 1) & Last };
    }

    protected override Time StrobeDelay(in Edges edges) =>
        IsReading && !Out.IsConnected ? Time.Min(lowZ, base.StrobeDelay(edges)) : base.StrobeDelay(edges);

    protected override Time ClockDelay(in Edges edges) => IsReading && !Out.IsConnected ? Time.Zero : Time.Never;

    protected override void CompleteRead(Time now, in Pins levels)
    {
        base.CompleteRead(now, levels);
        if (!Out.IsConnected)
        {
            Out.Output.Change(now, Time.Never, Register[Pointer.Address].Word);
            Out.Connect(now + lowZ, levels);
            Out.Takes(Events.SdqOnByDtOe, now, levels);
        }
    }
}
