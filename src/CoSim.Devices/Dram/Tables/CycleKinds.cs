namespace CoSim.Devices.Dram;

/// <summary>
/// The kinds of cycle that have rules of their own, each with what makes a cycle one. A controller that breaks such a rule
/// has often not meant that kind at all.
/// </summary>
internal static class CycleKinds
{
    public const string InPage = "page mode, since CAS fell again while RAS stayed low";
    public const string Rmw = "a read-modify-write, since WE fell late in a read";
    public const string Cbr = "a CBR refresh, since CAS was low as RAS fell";
    public const string SelfRefresh = "a self refresh, since RAS stayed low for so long in a CBR refresh";
    public const string Write = "a write, since WE and CAS were low together";
    public const string EarlyWrite = "an early write, since WE was low as CAS fell";
    public const string LateWrite = "a late write, since WE fell while CAS was low";
}
