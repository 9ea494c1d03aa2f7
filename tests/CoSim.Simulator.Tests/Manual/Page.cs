using System.Text.RegularExpressions;

namespace CoSim.Simulator.Tests.Manual;

/// <summary>A Markdown file of the checkout.</summary>
internal sealed record Page(string Name)
{
    private static readonly Regex Fence = new(@"^```(\w*)\n(.*?)^```$", RegexOptions.Multiline | RegexOptions.Singleline);

    public string Text => File.ReadAllText(Repository.File(Name));

    /// <summary>Without the blocks of code.</summary>
    public string Prose => Fence.Replace(Text, "");

    public static IEnumerable<Page> All() =>
        Directory.GetFiles(Repository.Root, "*.md")
            .Concat(new[] { "docs", "hdl", "tests" }.SelectMany(
                folder => Directory.GetFiles(Repository.File(folder), "*.md", SearchOption.AllDirectories)))
            .Select(path => new Page(Path.GetRelativePath(Repository.Root, path)));

    public IEnumerable<string> Blocks(string language) =>
        Fence.Matches(Text).Where(block => block.Groups[1].Value == language).Select(block => block.Groups[2].Value);

    public IEnumerable<string> Lines(string language) =>
        Blocks(language).SelectMany(block => block.Split('\n', StringSplitOptions.RemoveEmptyEntries));
}
