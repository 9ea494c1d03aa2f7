using System.Text.RegularExpressions;
using CoSim.Core;

namespace CoSim.Simulators;

/// <summary>The text of a file list, or of a compiler's own command file.</summary>
internal static partial class ListText
{
    private const int MaxBytes = 16 << 20;

    [GeneratedRegex(@"\$(\{(?<name>\w+)\}|\((?<name>\w+)\)|(?<name>\w+))")]
    private static partial Regex Variable { get; }

    /// <summary>A pipe or a device has no length to ask for, so the limit is kept while reading.</summary>
    public static string Load(string path)
    {
        using var file = File.OpenRead(Design.ExistingFile(path));
        var (bytes, block) = (new MemoryStream(), new byte[4096]);
        for (int read; (read = file.Read(block)) > 0; bytes.Write(block, 0, read))
        {
            if (bytes.Length + read > MaxBytes)
            {
                throw new InputException($"the file list '{path}' is larger than {MaxBytes >> 20} MB.");
            }
        }

        bytes.Position = 0;
        using var reader = new StreamReader(bytes);
        var text = reader.ReadToEnd();
        return text.Contains('\0', StringComparison.Ordinal)
            ? throw new InputException($"the file list '{path}' is not text.")
            : text;
    }

    /// <summary>Puts in the values of <c>$NAME</c>, <c>${NAME}</c> and <c>$(NAME)</c>.</summary>
    public static string Expand(string text, Func<string, string> unset) => Variable.Replace(
        text, variable => Environment.GetEnvironmentVariable(variable.Groups["name"].Value) ?? unset(variable.Value));
}
