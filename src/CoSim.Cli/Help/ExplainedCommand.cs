using System.CommandLine;

namespace CoSim.Cli;

/// <summary>A command, with what its <c>--help</c> says after the options.</summary>
internal sealed class ExplainedCommand(string name, string description, string example) : Command(name, description)
{
    public string Example { get; } = example;

    public IReadOnlyList<Variable> Variables { get; set; } = [];

    /// <summary>What 0 and 1 mean. The other statuses mean the same for every command.</summary>
    public string Statuses { get; set; } = "0 on success";
}
