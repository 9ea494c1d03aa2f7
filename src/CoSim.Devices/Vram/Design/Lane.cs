using CoSim.Core;

namespace CoSim.Devices.Vram;

/// <summary>The data bits that one write enable serves, and their timing events. Each lane is timed by itself.</summary>
internal sealed class Lane(TimingEvents events, string we, string dq, uint planes)
{
    public uint Planes { get; } = planes;

    public Harm Written { get; } = new("the bits written");

    /// <summary>The WE fall behind a write, however long before CAS it came.</summary>
    public TimingEvent WeFall { get; } = events.Add($"{we} fell");

    public TimingEvent WeRise { get; } = events.Add($"{we} rose");

    /// <summary>A WE fall with CAS high, which only turns held read data off.</summary>
    public TimingEvent TurnOff { get; } = events.Add($"{we} fell");

    public TimingEvent EarlyWrite { get; } = events.Add("CAS fell");

    public TimingEvent RasForEarlyWrite { get; } = events.Add("RAS fell");

    public TimingEvent DataSampled { get; } = events.Add("the write latched it");

    public TimingEvent RasForData { get; } = events.Add("RAS fell");

    public TimingEvent DataChange { get; } = events.Add($"{dq} changed");
}

internal static class Lanes
{
    public static readonly Lane WholeWord = new(Events.All, "WE", "DQ", 0xFF);
    public static readonly Lane LowerNibble = new(Events.All, "WEL", "DQ0-3", 0x0F);
    public static readonly Lane UpperNibble = new(Events.All, "WEU", "DQ4-7", 0xF0);
}
