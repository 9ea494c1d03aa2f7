using CoSim.Core;

namespace CoSim.Devices.Ks7308;

/// <summary>The moments that the timing rules of the KS7308 are measured between.</summary>
internal static class Ks7308Events
{
    private static readonly TimingEvents Events = new();

#pragma warning disable format
    public static readonly TimingEvent WckRise   = Events.Add("WCK rose");
    public static readonly TimingEvent WckFall   = Events.Add("WCK fell");
    public static readonly TimingEvent RckRise   = Events.Add("RCK rose");
    public static readonly TimingEvent RckFall   = Events.Add("RCK fell");
    public static readonly TimingEvent DiChange  = Events.Add("DI changed");
    public static readonly TimingEvent DiSample  = Events.Add("WCK rose");
    public static readonly TimingEvent ScsnFall  = Events.Add("SCSN fell");
    public static readonly TimingEvent ScsnRise  = Events.Add("SCSN rose");
    public static readonly TimingEvent SckRise   = Events.Add("SCK rose");
    public static readonly TimingEvent SckFall   = Events.Add("SCK fell");
    public static readonly TimingEvent SckChange = Events.Add("SCK changed");
    public static readonly TimingEvent SiChange  = Events.Add("SI changed");
    public static readonly TimingEvent SiSample  = Events.Add("SCK rose");
    public static readonly TimingEvent VdRise    = Events.Add("VD rose");
    public static readonly TimingEvent VdFall    = Events.Add("VD fell");
    public static readonly TimingEvent WenRise   = Events.Add("WEN rose");
    public static readonly TimingEvent WenFall   = Events.Add("WEN fell");
#pragma warning restore format

    public static readonly ClockEdge RckRises = new("RCK rise");
}
