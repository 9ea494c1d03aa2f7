using System.Text.Json;
using CoSim.Core;

namespace CoSim.Files;

/// <summary>A value in a report that is being read. It knows its place, so that a mistake can be named.</summary>
internal sealed class JsonField(JsonElement value, JsonField? parent = null, string? key = null, int index = 0)
{
    private const int ShownLength = 40;

    public bool IsAbsent => value.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null;

    public JsonField? OrNull => IsAbsent ? null : this;

    public string Text
    {
        get
        {
            try
            {
                return value.ValueKind == JsonValueKind.String ? value.GetString()! : throw Wrong("a string");
            }
            catch (InvalidOperationException)
            {
                throw Wrong("valid Unicode");
            }
        }
    }

    public bool IsTrue =>
        value.ValueKind is JsonValueKind.True or JsonValueKind.False ? value.GetBoolean() : throw Wrong("true or false");

    public long Count => Number(0, long.MaxValue);

    /// <summary>In a capture, the time before the trigger is negative.</summary>
    public Time Instant => Span;

    public Time Span => new(Number(-Time.Limit.Ps, Time.Limit.Ps));

    private string Place => parent is null ? "" : key is null ? $"{parent.Place}[{index}]" : $"{parent.Place}.{key}";

    public JsonField this[string name] => value.ValueKind == JsonValueKind.Object
        ? new(value.TryGetProperty(name, out var child) ? child : default, this, name)
        : throw Wrong("an object");

    /// <summary>Tools that rewrite JSON can turn 40000 into 40000.0 or 4e4.</summary>
    public long Number(long least, long most) =>
        value.ValueKind == JsonValueKind.Number && value.TryGetDecimal(out var number)
        && decimal.IsInteger(number) && number >= least && number <= most
            ? (long)number
            : throw Wrong($"a whole number from {least} to {most}");

    public List<T> List<T>(Func<JsonField, T> read) => value.ValueKind == JsonValueKind.Array
        ? [.. value.EnumerateArray().Select((item, place) => read(new(item, this, null, place)))]
        : throw Wrong("a list");

    public T OneOf<T>(Func<T, string?> name, params T[] choices)
    {
        var text = Text;
        var place = Array.FindIndex(choices, choice => text.Equals(name(choice), StringComparison.OrdinalIgnoreCase));
        return place >= 0 ? choices[place] : throw Wrong($"one of {string.Join(", ", choices.Select(name))}");
    }

    public InputException Wrong(string expected)
    {
        var found = value.ValueKind == JsonValueKind.Undefined ? "missing" : value.GetRawText();
        var shown = found.Length > ShownLength ? $"{found[..ShownLength]}..." : found;
        return new($"{(parent is null ? "the whole" : Place[1..])} is {shown}, and must be {expected}.");
    }
}
