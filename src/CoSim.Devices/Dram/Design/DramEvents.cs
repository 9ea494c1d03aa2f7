using CoSim.Core;
using static CoSim.Devices.Dram.PinRequirements;

namespace CoSim.Devices.Dram;

/// <summary>
/// The events that a part's timing rules are measured between. One pin edge can be several events: a CAS fall is also a
/// <see cref="Strobe"/> if it opens an access. The events of a single lane are in <see cref="CasLane"/> and
/// <see cref="WriteLane"/>.
/// </summary>
internal sealed class DramEvents(TimingEvents all, DramPins pins, PinRequirements needs, string oe)
{
    public TimingEvents All => all;

#pragma warning disable format
    // Pin edges. With a CAS for each lane, CAS falls with the first and rises with the last.
    public TimingEvent RasFall          { get; } = all.Add("RAS fell", new(pins.Ras.Mask)).On(pins.Ras.Mask);
    public TimingEvent RasRise          { get; } = all.Add("RAS rose", new(pins.Ras.Mask)).On(pins.Ras.Mask);
    public TimingEvent CasRise          { get; } = all.Add("CAS rose", needs.Kind).On(pins.CasWires);
    public TimingEvent OeFall           { get; } = all.Add($"{oe} fell", new(pins.Oe.Mask)).On(pins.Oe.Mask);
    public TimingEvent WeFall           { get; } = all.Add("WE fell", needs.Direction).On(pins.WeWires);
    public TimingEvent WeRise           { get; } = all.Add("WE rose", needs.Direction).On(pins.WeWires);

    // What RAS samples. A change includes one to or from X.
    public TimingEvent RowValid         { get; } =
        all.Add("the row address was valid", Some(pins.Address.Mask)).On(pins.Address.Mask);
    public TimingEvent RowChange        { get; } =
        all.Add("the row address changed", Some(pins.Address.Mask)).On(pins.Address.Mask);

    // Kinds of RAS cycle. Some are known only later, and are then marked at the time of their edge.
    public TimingEvent CbrCasFall       { get; } = all.Add("CAS fell", needs.Kind).On(pins.CasWires);
    public TimingEvent CbrRasFall       { get; } = all.Add("RAS fell for a CBR refresh", needs.Kind).On(pins.Ras.Mask);
    public TimingEvent ReadRasFall      { get; } = all.Add("RAS fell", needs.Direction).On(pins.Ras.Mask);
    public TimingEvent WriteRasFall     { get; } = all.Add("RAS fell for a write", needs.Direction).On(pins.Ras.Mask);
    public TimingEvent RmwRasFall       { get; } =
        all.Add("RAS fell for a read-modify-write", needs.Controls).On(pins.Ras.Mask);
    public TimingEvent SelfRefreshEnd   { get; } = all.Add("self refresh ended", needs.Kind).On(pins.Ras.Mask);

    // CAS falls: the first of a RAS cycle or one outside it, a later one, and any that opens an access.
    public TimingEvent NewCasFall       { get; } = all.Add("CAS fell", needs.Kind).On(pins.CasWires);
    public TimingEvent PageCasFall      { get; } = all.Add("CAS fell", needs.Access).On(pins.CasWires);
    public TimingEvent Strobe           { get; } = all.Add("CAS fell", needs.Access).On(pins.CasWires);
    public TimingEvent RmwCasFall       { get; } =
        all.Add("CAS fell for a read-modify-write", needs.Controls).On(pins.CasWires);
    public TimingEvent StrobeEnd        { get; } = all.Add("CAS rose", needs.Access).On(pins.CasWires);
    public TimingEvent PagePrecharge    { get; } =
        all.Add("CAS rose before the page's last access", needs.Access).On(pins.CasWires);

    // What CAS samples.
    public TimingEvent ColumnValid      { get; } =
        all.Add("the column address was valid", needs.Decoded | Some(needs.ColumnWires)).On(pins.Address.Mask);
    public TimingEvent ReadColumnValid  { get; } =
        all.Add("the column address was valid", needs.Direction | Some(needs.ColumnWires)).On(pins.Address.Mask);
    public TimingEvent ColumnSampled    { get; } = all.Add("CAS fell", needs.Decoded).On(pins.CasWires);
    public TimingEvent ColumnChange     { get; } =
        all.Add("the column address changed", needs.Decoded | Some(needs.ColumnWires)).On(pins.Address.Mask);

    // The first access of a cycle. Its RAS fall is marked again for each signal, once the access turns out to sample that
    // signal.
    public TimingEvent FirstAccess      { get; } = all.Add("CAS fell", needs.Access).On(pins.CasWires);
    public TimingEvent FirstColumnValid { get; } =
        all.Add("the column address was valid", needs.Decoded | Whole(needs.ColumnWires)).On(pins.Address.Mask);
    public TimingEvent RasForAccess     { get; } = all.Add("RAS fell", needs.Access).On(pins.Ras.Mask);
    public TimingEvent RasForColumn     { get; } = all.Add("RAS fell", needs.Decoded).On(pins.Ras.Mask);

    // Reads and writes.
    public TimingEvent ReadCasFall      { get; } = all.Add("CAS fell", needs.Direction).On(pins.CasWires);
    public TimingEvent ReadCasRise      { get; } = all.Add("CAS rose", needs.Direction).On(pins.CasWires);
    public TimingEvent ReadRasRise      { get; } = all.Add("RAS rose", needs.Direction).On(pins.Ras.Mask);
    public TimingEvent ReadOeFall       { get; } =
        all.Add($"{oe} fell", needs.Direction | new RequiredPins(pins.Oe.Mask)).On(pins.Oe.Mask);
    public TimingEvent DataOeFall       { get; } = all.Add($"{oe} fell for a read", needs.Controls).On(pins.Oe.Mask);
    public TimingEvent WeFallAfterRead  { get; } = all.Add("WE fell", needs.Direction).On(pins.WeWires);
    public TimingEvent LateWrite        { get; } = all.Add("WE fell", needs.Direction).On(pins.WeWires);

    // With extended data out, the edges that decide whether a word outlasts its CAS pulse.
    public TimingEvent OeKeepsData      { get; } = all.Add($"{oe} fell", needs.Controls).On(pins.Oe.Mask);
    public TimingEvent OeEndsData       { get; } = all.Add($"{oe} rose", needs.Controls).On(pins.Oe.Mask);
    public TimingEvent CasEndsData      { get; } = all.Add($"CAS rose with {oe} high", needs.Controls).On(pins.CasWires);
#pragma warning restore format
}
