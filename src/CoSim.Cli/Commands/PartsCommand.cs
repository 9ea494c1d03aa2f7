using System.CommandLine;

namespace CoSim.Cli;

internal static class PartsCommand
{
    public static Command Create()
    {
        var part = new Argument<string?>("PART") { Description = "The part to describe.", Arity = ArgumentArity.ZeroOrOne };
        var source = new PartSource();
        var command = new ExplainedCommand(
            "parts",
            "Lists the parts, or one part's pins, options, rules and limits.",
            "cosim parts km428c258")
        {
            part, source.Server,
        };
        command.Variables = Variable.ForALink;
        command.SetAction(parsed => Console.Write(parsed.GetValue(part) is { } name
            ? PartSheet.Describe(source.Find(parsed, name))
            : PartSheet.List(source.Parts(parsed))));
        return command;
    }
}
