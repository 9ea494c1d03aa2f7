namespace CoSim.Core;

/// <summary>What a chip reads on one wire. X and Z are both unknown.</summary>
public enum Level
{
    Low,
    High,
    Unknown,
}
