using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace CoSim.Cli;

/// <summary>The parser's own help, then the variables, the exit status and an example that is never wrapped.</summary>
internal sealed class FullHelp(HelpAction usual) : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public static void AddTo(RootCommand root)
    {
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new FullHelp((HelpAction)help.Action!);
    }

    public override int Invoke(ParseResult parseResult)
    {
        usual.Invoke(parseResult);
        if (parseResult.CommandResult.Command is not ExplainedCommand command)
        {
            Console.WriteLine("Each command has its own --help.\n\nExample: cosim new km428c258 bench && make -C bench");
            return 0;
        }

        if (command.Variables.Count > 0)
        {
            var rows = command.Variables.Select(variable => $"  {variable.Name,-13}  {variable.Meaning}\n");
            Console.WriteLine($"Variables:\n{string.Concat(rows)}");
        }

        Console.WriteLine($"Exit status:\n  {command.Statuses}.\n  2 after an error, such as bad usage.\n");
        Console.WriteLine($"Example: {command.Example}");
        return 0;
    }
}
