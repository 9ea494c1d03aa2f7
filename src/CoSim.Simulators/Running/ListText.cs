using System.Text.RegularExpressions;
using CoSim.Core;
using CoSim.Files;

namespace CoSim.Simulators;

/// <summary>The text of a file list, or of a compiler's own command file.</summary>
internal static partial class ListText
{
    private const int MaxBytes = 16 << 20;

    [GeneratedRegex(@"\$(\{(?<name>\w+)\}|\((?<name>\w+)\)|(?<name>\w+))")]
    private static partial Regex Variable { get; }

    public static string Load(string path)
    {
        var text = BoundedFile.ReadText(Design.ExistingFile(path), MaxBytes)
            ?? throw new InputException($"the file list '{path}' is larger than {MaxBytes >> 20} MB.");
        return text.Contains('\0', StringComparison.Ordinal)
            ? throw new InputException($"the file list '{path}' is not text.")
            : text;
    }

    /// <summary>Puts in the values of <c>$NAME</c>, <c>${NAME}</c> and <c>$(NAME)</c>.</summary>
    public static string Expand(string text, Func<string, string> unset) => Variable.Replace(
        text, variable => Environment.GetEnvironmentVariable(variable.Groups["name"].Value) ?? unset(variable.Value));
}
