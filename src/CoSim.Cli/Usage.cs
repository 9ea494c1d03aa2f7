using System.CommandLine;
using System.CommandLine.Parsing;
using CoSim.Core;
using CoSim.Devices;

namespace CoSim.Cli;

/// <summary>Turns a command line that makes no sense into one line that names the cause and the valid choices.</summary>
internal static class Usage
{
    public static bool AsksForHelp(ParseResult parsed, string[] words) =>
        parsed.Action is { ClearsParseErrors: true } && !HidesACommand(parsed) && MistakenForHelp(parsed, words) is null;

    public static void Check(ParseResult parsed, string[] words)
    {
        if (AsksForHelp(parsed, words))
        {
            return;
        }

        var command = parsed.CommandResult.Command;
        if (MistakenForHelp(parsed, words) is { } flag)
        {
            throw new InputException($"unknown option '{flag}'. Try --help.");
        }

        if (HidesACommand(parsed))
        {
            throw new InputException($"--version takes no command. Leave it out to use `cosim {command.Name}`.");
        }

        if (command is RootCommand)
        {
            var what = parsed.UnmatchedTokens is [var word, ..] ? $"unknown command '{word}'" : "no command was given";
            if (parsed.Errors.Count > 0)
            {
                var commands = string.Join(", ", command.Subcommands.Select(sub => sub.Name));
                throw new InputException($"{what}. Valid commands: {commands}. Try --help.");
            }

            return;
        }

        // The parser takes an unknown option for a file name wherever the command has such arguments.
        var operands = command.Arguments
            .SelectMany(argument => parsed.GetResult(argument)?.Tokens ?? [])
            .Select(token => token.Value);
        var unknownOption = operands.Concat(parsed.UnmatchedTokens).FirstOrDefault(word => word is ['-', _, ..]);
        var stray = unknownOption ?? parsed.UnmatchedTokens.ElementAtOrDefault(0);
        if (stray is not null)
        {
            var mistake = unknownOption is null ? "unexpected argument" : "unknown option";
            var options = string.Join(
                ", ", command.Options.Where(option => !option.Hidden).Select(option => option.Name).Append("--help"));
            throw new InputException(
                $"{command.Name}: {mistake} '{stray}'. {PartOptionAdvice(command, stray)}Valid options: {options}.");
        }

        if (parsed.Errors is [var error, ..])
        {
            throw new InputException($"{command.Name}: {error.Message} Try `cosim {command.Name} --help`.");
        }
    }

    /// <summary>
    /// Whether <c>--version</c> comes with a command. The parser would print the version in place of running the command,
    /// and exit with 0.
    /// </summary>
    private static bool HidesACommand(ParseResult parsed) =>
        parsed.CommandResult.Command is not RootCommand
        && parsed.RootCommandResult.Children.Any(child => child is OptionResult { Option: VersionOption, Implicit: false });

    /// <summary>The parser reads Verilator's <c>-hierarchical</c> as <c>-h</c>, and would exit with 0.</summary>
    private static string? MistakenForHelp(ParseResult parsed, string[] words) =>
        parsed.Tokens.Any(token => token is { Type: TokenType.Option, Value: "-h" }) && !words.Contains("-h")
            ? Array.Find(words, word => word is ['-', 'h', _, ..])
            : null;

    /// <summary>A part's option, such as margin, is easily taken for a flag.</summary>
    private static string PartOptionAdvice(Command command, string flag)
    {
        var name = flag.TrimStart('-').Split('=')[0].Replace('-', '_');
        return !Catalog.Parts.SelectMany(CommonOptions.And).Any(option => option.Name == name) ? "" : command.Name switch
        {
            "run" => $"It is a part's option: set {SessionRequest.OverridesVariable}={name}=VALUE. ",
            "check" => $"It is a part's option: give --options {name}=VALUE. ",
            _ => "",
        };
    }
}
