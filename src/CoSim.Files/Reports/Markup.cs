using System.Globalization;
using System.Text;

namespace CoSim.Files;

/// <summary>XML or HTML, built so that a value cannot become markup: whatever is interpolated is escaped.</summary>
internal sealed class Markup
{
    private readonly StringBuilder text = new();

    public void Line(FormattableString line) =>
        text.AppendFormat(CultureInfo.InvariantCulture, line.Format, Array.ConvertAll(line.GetArguments(), Escape))
            .Append('\n');

    /// <summary>Adds text that is CoSim's own, as it is.</summary>
    public void Verbatim(string own) => text.Append(own);

    public byte[] ToUtf8() => Encoding.UTF8.GetBytes(text.ToString());

    /// <summary>XML cannot hold most control characters, U+FFFE or U+FFFF. A list of strings is one to a line.</summary>
    private static object Escape(object? value) => value is IEnumerable<string> lines
        ? string.Join('\n', lines.Select(Escape))
        : new StringBuilder(LogLines.OneLine(Convert.ToString(value, CultureInfo.InvariantCulture) ?? ""))
            .Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;").Replace("\"", "&quot;")
            .Replace('\uFFFE', '\uFFFD').Replace('\uFFFF', '\uFFFD').ToString();
}
