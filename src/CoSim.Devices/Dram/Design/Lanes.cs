using CoSim.Core;

namespace CoSim.Devices.Dram;

/// <summary>The data bits that one CAS serves, and their events. A part with one CAS has one, for the whole word.</summary>
internal sealed class CasLane(DramEvents events, PinRequirements needs, Pin cas, Pin output, int shift, string dq, string oe)
{
    public Pin Pin => cas;

    public Pin Output => output;

    public int Shift => shift;

    public uint Planes { get; } = Word.Ones(output.Width) << shift;

#pragma warning disable format
    public TimingEvent Strobe   { get; } = events.All.Add($"{DramPins.Label(cas)} fell", needs.Access);
    public TimingEvent Rise     { get; init; } = events.All.Add($"{DramPins.Label(cas)} rose", needs.Kind);

    // Bus turnaround.
    public TimingEvent Taken    { get; } = events.All.Add($"the controller drove {dq}");
    public TimingEvent Released { get; } = events.All.Add($"the controller released {dq}");
    public TimingEvent OnByCas  { get; } = events.All.Add($"{DramPins.Label(cas)} fell");
    public TimingEvent OnByOe   { get; } = events.All.Add($"{oe} fell");
    public TimingEvent OffByCas { get; } = events.All.Add($"{DramPins.Label(cas)} rose");
    public TimingEvent OffByOe  { get; } = events.All.Add($"{oe} rose");
#pragma warning restore format
}

/// <summary>The data bits that are written together, by one WE and one CAS, and their events.</summary>
internal sealed class WriteLane(
    TimingEvents all, PinRequirements needs, Pin we, CasLane cas, uint planes, ulong wires, string dq)
{
    public Pin We => we;

    public CasLane Cas => cas;

    public uint Planes => planes;

    public Harm Written { get; } = new("the bits written");

#pragma warning disable format
    /// <summary>The WE fall behind a write, however long before CAS it came.</summary>
    public TimingEvent WeFall           { get; } = all.Add($"{DramPins.Label(we)} fell", needs.Direction);
    public TimingEvent WeRise           { get; } = all.Add($"{DramPins.Label(we)} rose", needs.Direction);

    /// <summary>A WE fall with CAS high, which only turns held read data off.</summary>
    public TimingEvent TurnOff          { get; } = all.Add($"{DramPins.Label(we)} fell", needs.Direction);
    public TimingEvent EarlyWrite       { get; } = all.Add("CAS fell", needs.Direction);
    public TimingEvent CasForWrite      { get; } = all.Add("CAS fell", needs.Direction);
    public TimingEvent RasForEarlyWrite { get; } = all.Add("RAS fell", needs.Direction);
    public TimingEvent DataSampled      { get; } = all.Add("the write latched it", needs.Direction);
    public TimingEvent RasForData       { get; } = all.Add("RAS fell", needs.Direction);
    public TimingEvent DataChange       { get; } = all.Add($"{dq} changed", PinRequirements.Some(wires));
#pragma warning restore format
}
