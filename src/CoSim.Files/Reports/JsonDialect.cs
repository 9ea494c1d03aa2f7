using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using CoSim.Core;

namespace CoSim.Files;

/// <summary>How the values of a <see cref="JsonReport"/> are spelt, and which a reader accepts.</summary>
[JsonSerializable(typeof(JsonReport), GenerationMode = JsonSourceGenerationMode.Metadata)]
internal sealed partial class JsonDialect : JsonSerializerContext
{
    private static readonly Lazy<JsonTypeInfo> Root = new(() => new JsonSerializerOptions
    {
        TypeInfoResolver = Default!.WithAddedModifier(ApplyNullability),
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        WriteIndented = true,
        AllowTrailingCommas = true,
        ReadCommentHandling = JsonCommentHandling.Skip,
        RespectNullableAnnotations = true,
        Converters =
        {
            new Leaf<string>(Text, (json, text) => json.WriteStringValue(text)),
            new Leaf<bool>(Flag, (json, flag) => json.WriteBooleanValue(flag)),
            new Leaf<long>(value => Whole(value, 0, long.MaxValue), (json, count) => json.WriteNumberValue(count)),
            new Leaf<int>(value => (int)Whole(value, int.MinValue, int.MaxValue), (json, one) => json.WriteNumberValue(one)),
            new Leaf<Time>(Picoseconds, (json, time) => json.WriteNumberValue(time.Ps)),
            new Leaf<TraceChange[]>(Changes, WriteOnOneLine),
            OneOf(ReportWords.Of, Enum.GetValues<RunResult>()),
            OneOf(ReportWords.Of, Core.Bound.Min, Core.Bound.Max),
        },
    }.GetTypeInfo(typeof(JsonReport)));

    public static JsonTypeInfo<JsonReport> Report => (JsonTypeInfo<JsonReport>)Root.Value;

    /// <summary>A key that is not nullable must be given. Null text and lists are left out. No list holds null.</summary>
    private static void ApplyNullability(JsonTypeInfo type)
    {
        foreach (var key in type.Properties)
        {
            key.IsRequired = !key.IsSetNullable;
            if (!key.PropertyType.IsValueType)
            {
                key.ShouldSerialize = (_, value) => value is not null;
            }

            if (key.PropertyType.IsArray)
            {
                type.OnDeserialized += owner => JsonMistake.Unless(
                    key.Get!(owner) is not object?[] list || !list.Contains(null), $"has null in its {key.Name}");
            }
        }
    }

    private static string Text(JsonElement value)
    {
        try
        {
            return value.ValueKind == JsonValueKind.String ? value.GetString()! : throw JsonMistake.In(value, "a string");
        }
        catch (InvalidOperationException)
        {
            throw JsonMistake.In(value, "valid Unicode");
        }
    }

    private static bool Flag(JsonElement value) => value.ValueKind is JsonValueKind.True or JsonValueKind.False
        ? value.GetBoolean()
        : throw JsonMistake.In(value, "true or false");

    /// <summary>Tools that rewrite JSON can turn 40000 into 40000.0 or 4e4.</summary>
    private static long Whole(JsonElement value, long least, long most) =>
        value.ValueKind == JsonValueKind.Number && value.TryGetDecimal(out var number)
        && decimal.IsInteger(number) && number >= least && number <= most
            ? (long)number
            : throw JsonMistake.In(value, $"a whole number from {least} to {most}");

    /// <summary>In a capture, the time before the trigger is negative.</summary>
    private static Time Picoseconds(JsonElement value) => new(Whole(value, -Core.Time.Limit.Ps, Core.Time.Limit.Ps));

    private static TraceChange[] Changes(JsonElement list) =>
        list.ValueKind == JsonValueKind.Array
        && list.EnumerateArray().All(pair => pair.ValueKind == JsonValueKind.Array && pair.GetArrayLength() == 2)
            ? [.. list.EnumerateArray().Select(pair => new TraceChange(Picoseconds(pair[0]), Text(pair[1])))]
            : throw JsonMistake.In(list, "a list of pairs of a time and bits");

    /// <summary>Indented, a waveform snippet would take thousands of lines.</summary>
    private static void WriteOnOneLine(Utf8JsonWriter json, TraceChange[] changes) => json.WriteRawValue(
        $"[{string.Join(", ", changes.Select(one => $"[{one.Time.Ps}, \"{JsonEncodedText.Encode(one.Bits)}\"]"))}]",
        skipInputValidation: true);

    private static Leaf<T> OneOf<T>(Func<T, string?> name, params T[] choices) => new(
        value => Array.FindIndex(choices, one => Text(value).Equals(name(one), StringComparison.OrdinalIgnoreCase))
            is >= 0 and var place
                ? choices[place]
                : throw JsonMistake.In(value, $"one of {string.Join(", ", choices.Select(name))}"),
        (json, choice) => json.WriteStringValue(name(choice)));

    private sealed class Leaf<T>(Func<JsonElement, T> read, Action<Utf8JsonWriter, T> write) : JsonConverter<T>
    {
        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            read(JsonElement.ParseValue(ref reader));

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) => write(writer, value);
    }
}

/// <summary>Its message follows the name of a place in a report, which the serializer adds as the path.</summary>
internal sealed class JsonMistake(string message) : JsonException(message)
{
    private const int ShownLength = 40;

    public static JsonMistake In(JsonElement value, string expected)
    {
        var found = LogLines.OneLine(value.GetRawText());
        return new($"is {(found.Length > ShownLength ? $"{found[..ShownLength]}..." : found)}, and must be {expected}");
    }

    public static void Unless(bool isRight, string message)
    {
        if (!isRight)
        {
            throw new JsonMistake(message);
        }
    }
}
