using System.Text.RegularExpressions;
using CoSim.Files;

namespace CoSim.Simulators;

/// <summary>
/// The sources' folders are searched in one order for all of them. So a source can get another folder's <c>defines.vh</c>,
/// though it has one of its own.
/// </summary>
internal static partial class HiddenIncludes
{
    [GeneratedRegex("""^[ \t]*`include\s*"(?<name>[^"\n\0]+)["]""", RegexOptions.Multiline)]
    private static partial Regex Include { get; }

    /// <summary>A file in the current folder, or in one that the user has named, is meant to come first.</summary>
    public static IEnumerable<string> Of(Design design, IReadOnlyList<VerilogSource> read)
    {
        string[] named = ["", .. design.IncludeFolders, .. design.CompilerArguments.Folders];
        var used = read.ToLookup(file => UserPath.Full(file.Path), file => file.Text);
        string? TextOf(string path) => used[UserPath.Full(path)].FirstOrDefault();
        string? FirstIn(IEnumerable<string> folders, string name) =>
            folders.Select(folder => Path.Combine(folder, name))
                .FirstOrDefault(file => RegularFile.IsAt(UserPath.Full(file)));
        return from source in read
               from name in Include.Matches(source.Text).Select(one => one.Groups["name"].Value)
               let own = FirstIn([Path.GetDirectoryName(source.Path) ?? ""], name)
               where own is not null && TextOf(own) is null && FirstIn(named, name) is null
               let taken = FirstIn(design.SearchFolders, name)
               where taken is not null && TextOf(taken) is { } text && text != File.ReadAllText(UserPath.Full(own))
               select $"{source.Path} got {taken}, and not {own}. Rename one, or name the right folder with -I.";
    }
}
