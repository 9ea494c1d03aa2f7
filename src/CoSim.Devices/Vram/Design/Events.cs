using CoSim.Core;

namespace CoSim.Devices.Vram;

/// <summary>
/// The moments that the family marks and a part's timing rows are measured between. One pin edge can be several
/// events: a CAS fall is a <see cref="Strobe"/> only if it opens an access.
/// </summary>
internal static class Events
{
    // Only plain calls stand here, so that NativeAOT can run them as it compiles. A mark then needs no check for it.
    public static readonly TimingEvents All = new();

    // Pin edges. A change includes one to or from X.
    public static readonly TimingEvent RasFall = All.Add("RAS fell");
    public static readonly TimingEvent RasRise = All.Add("RAS rose");
    public static readonly TimingEvent CasRise = All.Add("CAS rose");
    public static readonly TimingEvent DtOeFall = All.Add("DT/OE fell");
    public static readonly TimingEvent DtOeChange = All.Add("DT/OE changed");
    public static readonly TimingEvent DsfChange = All.Add("DSF changed");
    public static readonly TimingEvent ScRise = All.Add("SC rose");
    public static readonly TimingEvent ScFall = All.Add("SC fell");
    public static readonly TimingEvent SeRise = All.Add("SE rose");
    public static readonly TimingEvent SeFall = All.Add("SE fell");
    public static readonly TimingEvent SeChange = All.Add("SE changed");
    public static readonly TimingEvent SdqChange = All.Add("SDQ changed");

    // What RAS samples. WE and the mask count only in a cycle whose result depends on them.
    public static readonly TimingEvent RowValid = All.Add("the row address was valid");
    public static readonly TimingEvent RowChange = All.Add("the row address changed");
    public static readonly TimingEvent WeSampled = All.Add("RAS fell");
    public static readonly TimingEvent WeChange = All.Add("WE changed");
    public static readonly TimingEvent MaskSampled = All.Add("RAS fell");
    public static readonly TimingEvent MaskChange = All.Add("the mask on DQ changed");

    // Kinds of RAS cycle. Some are known only later, and are then marked at the time of their edge.
    public static readonly TimingEvent CbrCasFall = All.Add("CAS fell");
    public static readonly TimingEvent FlashRasFall = All.Add("RAS fell for a flash write");
    public static readonly TimingEvent RmwRasFall = All.Add("RAS fell for a read-modify-write");
    public static readonly TimingEvent SelfRefreshEnd = All.Add("self refresh ended");

    // CAS falls: the first of a RAS cycle or one outside it, a later one, and any that opens an access.
    public static readonly TimingEvent NewCasFall = All.Add("CAS fell");
    public static readonly TimingEvent PageCasFall = All.Add("CAS fell");
    public static readonly TimingEvent Strobe = All.Add("CAS fell");
    public static readonly TimingEvent RmwCasFall = All.Add("CAS fell for a read-modify-write");

    // What CAS samples.
    public static readonly TimingEvent ColumnValid = All.Add("the column address was valid");
    public static readonly TimingEvent ColumnSampled = All.Add("CAS fell");
    public static readonly TimingEvent ColumnChange = All.Add("the column address changed");
    public static readonly TimingEvent DsfSampled = All.Add("CAS fell");

    // The first access of a cycle, and its RAS fall once the access is known to sample each signal.
    public static readonly TimingEvent FirstAccess = All.Add("CAS fell");
    public static readonly TimingEvent FirstColumnValid = All.Add("the column address was valid");
    public static readonly TimingEvent RasForAccess = All.Add("RAS fell");
    public static readonly TimingEvent RasForColumn = All.Add("RAS fell");
    public static readonly TimingEvent RasForDsf = All.Add("RAS fell");

    // Reads and writes. The events of one write enable are in its lane.
    public static readonly TimingEvent WeRise = All.Add("WE rose");
    public static readonly TimingEvent ReadCasFall = All.Add("CAS fell");
    public static readonly TimingEvent ReadCasRise = All.Add("CAS rose");
    public static readonly TimingEvent ReadRasRise = All.Add("RAS rose");
    public static readonly TimingEvent ReadOeFall = All.Add("DT/OE fell");
    public static readonly TimingEvent WeFallAfterRead = All.Add("WE fell");
    public static readonly TimingEvent LateWrite = All.Add("WE fell");

    // Hand-over of the two buses.
    public static readonly TimingEvent DqTaken = All.Add("the controller drove DQ");
    public static readonly TimingEvent DqReleased = All.Add("the controller released DQ");
    public static readonly TimingEvent DqOnByCas = All.Add("CAS fell");
    public static readonly TimingEvent DqOnByOe = All.Add("DT/OE fell");
    public static readonly TimingEvent DqOffByOe = All.Add("DT/OE rose");
    public static readonly TimingEvent SdqTaken = All.Add("the controller drove SDQ");
    public static readonly TimingEvent SdqReleased = All.Add("the controller released SDQ");
    public static readonly TimingEvent SdqOnBySc = All.Add("SC rose");
    public static readonly TimingEvent SdqOnBySe = All.Add("SE fell");
    public static readonly TimingEvent SdqOnByRas = All.Add("RAS fell");
    public static readonly TimingEvent SdqOffByRas = All.Add("RAS fell");

    // The serial port. A transfer that needs SC idle pauses it.
    public static readonly TimingEvent SerialWrite = All.Add("SC rose");
    public static readonly TimingEvent SerialSkip = All.Add("SC rose");
    public static readonly TimingEvent SerialPause = All.Add("the transfer's RAS fell");
    public static readonly TimingEvent SerialResume = All.Add("the transfer's RAS rose");

    // A read transfer that DT/OE completes.
    public static readonly TimingEvent TransferRasFall = All.Add("the transfer's RAS fell");
    public static readonly TimingEvent TapValid = All.Add("the tap address was valid");
    public static readonly TimingEvent TapSampled = All.Add("the transfer's CAS fell");
    public static readonly TimingEvent TransferEnd = All.Add("the transfer's DT/OE rose");
    public static readonly TimingEvent RealTimeEnd = All.Add("DT/OE rose");

    // Transfers that run beside the serial clock.
    public static readonly TimingEvent SplitRasFall = All.Add("the split transfer's RAS fell");
    public static readonly TimingEvent SplitRasRise = All.Add("the split transfer's RAS rose");
    public static readonly TimingEvent Boundary = All.Add("SC left a half of the register");
    public static readonly TimingEvent SpecialRasRise = All.Add("the special read transfer's RAS rose");
    public static readonly TimingEvent NewRegisterClock = All.Add("SC first read the new register");
}
