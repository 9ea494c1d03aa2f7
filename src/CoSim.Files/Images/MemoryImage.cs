using CoSim.Core;

namespace CoSim.Files;

/// <summary>The <c>load</c> and <c>dump</c> tasks. The files are the client's, wherever the session is.</summary>
internal static class MemoryImage
{
    /// <summary>The whole file is read before the first word is stored, so a bad one changes nothing.</summary>
    public static void Load(this ISession session, Time time, int instance, string path)
    {
        var chip = session.Instances[instance];
        Word?[] words = [];
        Naming(chip, () => words = new ImageFile(path, ShapeOf(chip)).Read());
        for (var address = 0u; address < words.Length; address++)
        {
            if (words[address] is { } word)
            {
                session.Poke(time, instance, address, word);
            }
        }
    }

    public static void Dump(this ISession session, Time time, int instance, string path)
    {
        var chip = session.Instances[instance];
        var words = new Word[chip.Words];
        session.Peek(time, instance, 0, words);
        Naming(chip, () => new ImageFile(path, ShapeOf(chip)).Write(words));
    }

    private static MemoryShape ShapeOf(InstanceInfo chip) => new(chip.Words, chip.WordWidth, chip.Columns);

    private static void Naming(InstanceInfo chip, Action useFile)
    {
        try
        {
            useFile();
        }
        catch (InputException refusal)
        {
            throw new InputException($"{chip.Name}: {refusal.Message}");
        }
    }
}
