using CoSim.Core;

namespace CoSim.Devices;

/// <summary>One part file as it is written, with nothing taken from its base.</summary>
internal sealed class PartFile
{
    public PartFile(PartText text)
    {
        (Text, Keys) = (text, TomlReader.Read(text));
        var name = Keys["name"]
            ?? throw new Place(text.Name, 1).Error("name is missing. Start with a line such as name = \"my_dram\".");
        (Name, Place) = (name.Text().ToLowerInvariant(), name.Place);
        if (VerilogName.Refusal(Name) is { } refusal)
        {
            throw name.Error($"the name {name.Shown} {refusal}.");
        }
    }

    public PartText Text { get; }

    public TomlTable Keys { get; }

    /// <summary>In lower case.</summary>
    public string Name { get; }

    /// <summary>The line of the name, which stands for the whole file.</summary>
    public Place Place { get; }

    public TomlEntry? Base => Keys["base"];
}
