using CoSim.Core;

namespace CoSim.Files;

/// <summary>Finds and reads users' part files.</summary>
internal static class PartTextFile
{
    public const string Variable = "COSIM_PARTS";
    public const char Separator = ':';

    /// <summary>The paths in <see cref="Variable"/>.</summary>
    public static string[] Named(Func<string, string?> variables) =>
        variables(Variable)?.Split(Separator, StringSplitOptions.RemoveEmptyEntries) ?? [];

    public static PartText Read(string path)
    {
        try
        {
            // A pipe has no length to ask for.
            using var reader = new StreamReader(path);
            var text = new char[PartText.MaxBytes + 1];
            var length = reader.ReadBlock(text);
            return length > PartText.MaxBytes
                ? throw new InputException($"{path}: {PartText.TooLarge}.")
                : new(path, new(text, 0, length));
        }
        catch (Exception failure) when (FileFailure.Is(failure))
        {
            throw new InputException($"cannot read the part file '{path}': {FileFailure.Reading(path, failure)}.");
        }
    }
}
