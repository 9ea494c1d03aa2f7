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
            var text = BoundedFile.ReadText(path, PartText.MaxBytes);
            return new(path, text ?? throw new InputException($"{path}: {PartText.TooLarge}."));
        }
        catch (Exception failure) when (FileFailure.Is(failure))
        {
            throw new InputException($"cannot read the part file '{path}': {FileFailure.Reading(path, failure)}.");
        }
    }
}
