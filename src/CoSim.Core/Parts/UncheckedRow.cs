namespace CoSim.Core;

/// <summary>A row of the datasheet's table that is neither a rule nor a delay, such as a rise time.</summary>
/// <param name="Symbol">As the datasheet prints it.</param>
/// <param name="Reason">Why it is not checked: "edges take no time in a simulation".</param>
public sealed record UncheckedRow(string Symbol, string Reason);
