using System.Globalization;
using System.Text;

namespace CoSim.Files;

/// <summary>HTML, built so that a value cannot become markup: whatever is interpolated is escaped.</summary>
internal sealed class Markup
{
    private readonly StringBuilder text = new();

    public void Line(FormattableString line) =>
        text.AppendFormat(CultureInfo.InvariantCulture, line.Format, Array.ConvertAll(line.GetArguments(), Escape))
            .Append('\n');

    /// <summary>Adds text that is CoSim's own, as it is.</summary>
    public void Verbatim(string own) => text.Append(own);

    public byte[] ToUtf8() => Encoding.UTF8.GetBytes(text.ToString());

    /// <summary>Replaces what XML cannot hold: control characters, half a surrogate pair, U+FFFE and U+FFFF.</summary>
    public static string Legible(object? value) =>
        Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(LogLines.OneLine(FormattableString.Invariant($"{value}"))))
            .Replace('\uFFFE', '\uFFFD').Replace('\uFFFF', '\uFFFD');

    private static object Escape(object? value) =>
        Legible(value).Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;").Replace("\"", "&quot;");
}
