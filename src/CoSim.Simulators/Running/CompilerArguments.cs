using System.Text.RegularExpressions;
using CoSim.Files;

namespace CoSim.Simulators;

/// <summary>
/// What <c>--sim-arg</c> passes on, and what can be seen in it of the files that a build depends on. The compiler alone
/// judges these words, so nothing here is an error.
/// </summary>
internal sealed partial class CompilerArguments
{
    private readonly HashSet<string> commandFiles = [];

    public CompilerArguments(IReadOnlyList<string> words)
    {
        Words = words;
        Scan(words, "", "");
    }

    public IReadOnlyList<string> Words { get; }

    /// <summary>The words, and those of the command files that they name, with the values of their variables.</summary>
    public List<string> Expanded { get; } = [];

    /// <summary>The folders that they name for modules or includes.</summary>
    public List<string> Folders { get; } = [];

    public List<string> Files { get; } = [];

    public List<string> LibraryExtensions { get; } = [];

    [GeneratedRegex("""("[^"\n]*"|\S)+""")]
    private static partial Regex Word { get; }

    private void Scan(IReadOnlyList<string> words, string folder, string beside)
    {
        Expanded.AddRange(words);
        foreach (var (index, word) in words.Index())
        {
            string Place(string path) => UserPath.Followed(Path.Combine(folder, path.Trim('"')));
            var value = word.Length > 2 ? word[2..] : words.ElementAtOrDefault(index + 1) ?? "";
            switch (word)
            {
                case ['-', 'f' or 'F' or 'c', ..] option:
                    // Icarus looks for a nested file beside the one that names it.
                    foreach (var file in new[] { Place(value), Path.Combine(beside, value.Trim('"')) }.Where(File.Exists))
                    {
                        ScanFile(file, isRelative: option[1] == 'F');
                    }

                    break;
                case ['-', 'y' or 'I', ..]:
                    Folders.Add(Place(value));
                    break;
                case ['-', 'Y', ..]:
                    LibraryExtensions.Add(value);
                    break;
                case var _ when word.Split('+') is ["", "incdir" or "libdir" or "libdir-nocase", .. var folders]:
                    Folders.AddRange(folders.Where(one => one.Length > 0).Select(Place));
                    break;
                case var _ when word.Split('+') is ["", "libext", .. var extensions]:
                    LibraryExtensions.AddRange(extensions);
                    break;
                case var _ when File.Exists(Place(word)):
                    Files.Add(Place(word));
                    break;
            }
        }
    }

    private void ScanFile(string path, bool isRelative)
    {
        Files.Add(path);

        // A pipe can be read only once, and that is for the compiler.
        if (!SpecialFile.IsAt(path) && commandFiles.Add(Path.GetFullPath(path)))
        {
            var text = ListText.Expand(ListText.Load(path), unset: variable => variable);
            var own = Path.GetDirectoryName(path) ?? "";
            Scan([.. Word.Matches(text).Select(word => word.Value)], isRelative ? own : "", own);
        }
    }
}
