using CoSim.Files;

namespace CoSim.Cli;

/// <summary>One finished simulation of a sweep.</summary>
/// <param name="Report">It is a pass or a fail.</param>
/// <param name="Complaint">The line of the bench's output that best says why it failed, if it did.</param>
internal sealed record SweepRun(RunReport Report, string? Complaint);
