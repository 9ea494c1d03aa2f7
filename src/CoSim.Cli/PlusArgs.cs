using System.CommandLine;
using CoSim.Core;
using CoSim.Files;

namespace CoSim.Cli;

/// <summary>The words after <c>--</c> in <c>cosim run</c>. A simulator ignores those that it does not know.</summary>
internal static class PlusArgs
{
    /// <summary>Refuses a word that was meant for the command, and warns of one that lacks its plus sign.</summary>
    public static void Check(IEnumerable<string> words, Command command, Action<string> warn)
    {
        var previous = "";
        foreach (var word in words)
        {
            if (command.Options.Any(option => option.Name == word.Split('=')[0])
                || (word is ['-', 'D', _, ..] && Design.IsIdentifier(word[2..].Split('=')[0]))
                || ((Path.GetExtension(word) is ".v" or ".sv" || VhdlSources.IsVhdl(word)) && File.Exists(word)))
            {
                throw new InputException(
                    $"{command.Name}: '{word}' comes after --, where the simulation would ignore it. Put it before --.");
            }

            // It may be the value of a flag that the user's own C++ or VPI code reads.
            if (word is [not ('+' or '-'), ..] && !previous.StartsWith('-'))
            {
                warn(LogLines.Message($"warning: a bench cannot see '{word}', since a plusarg starts with +."));
            }

            if (word is ['-', 'G' or 'P', _, ..] || word.StartsWith("+define+", StringComparison.Ordinal))
            {
                warn(LogLines.Message($"warning: '{word}' comes after --, so the compiler does not see it."));
            }

            previous = word;
        }
    }

    /// <summary>Of several runs, only one would get the data of a shell's <c>&lt;(command)</c>.</summary>
    public static void RefusePipes(IEnumerable<string> words)
    {
        if (words.FirstOrDefault(word => word.Split("=/dev/fd/") is [_, [_, _, ..]]) is { } pipe)
        {
            throw new InputException($"run: '{pipe}' names a pipe, which only one of the runs could read. Give a file.");
        }
    }
}
