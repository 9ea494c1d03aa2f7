using CoSim.Core;
using CoSim.Files;

namespace CoSim.Cli;

/// <summary>Adds files to a folder: all of them whole, or none, and never in the place of one that is there.</summary>
internal static class NewFiles
{
    public static void Write(string folder, IReadOnlyList<(string Name, string Text)> files)
    {
        List<string> made = [];
        try
        {
            Directory.CreateDirectory(folder);
            foreach (var (name, text) in files)
            {
                var (draft, path) = (Path.Combine(folder, $".cosim-{Guid.NewGuid():N}"), Path.Combine(folder, name));
                made.Add(draft);
                File.WriteAllText(draft, text);
                File.Move(draft, path, overwrite: false);
                made.Add(path);
            }
        }
        catch (Exception failure) when (FileFailure.Is(failure))
        {
            made.FindAll(File.Exists).ForEach(File.Delete);
            var cause = File.Exists(folder) ? "it is a file, not a folder" : FileFailure.Cause(failure);
            throw new InputException($"cannot write in '{folder}': {cause}.");
        }
    }
}
