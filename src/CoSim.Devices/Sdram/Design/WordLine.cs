using CoSim.Core;

namespace CoSim.Devices.Sdram;

/// <summary>
/// The cycle log's line for a word. Its <see cref="CycleLog.Detail"/> holds, from bit 0 up, the level of DQM, the burst's
/// length and the word's number in the burst.
/// </summary>
internal sealed class WordLine(int bankBits, int rowBits, int columnBits, SdramPins pins)
{
    /// <summary>What each word adds to the detail.</summary>
    public const uint NextWord = 1 << 8;

    private const uint Field = 15;
    private const int LengthAt = 4;

    /// <summary>The detail before a burst's first word. A full page has the length 0.</summary>
    public static uint BeforeBurst(uint length) => length << LengthAt;

    /// <summary>"masked by DQM", or "DQ[7:0] masked by DQM".</summary>
    public static string Masked(SdramPins pins, uint dqm) => dqm == Word.Ones(pins.Dqm.Width)
        ? "masked by DQM"
        : $"{pins.Label((ulong)pins.PlanesOf(dqm) << pins.Dq.Offset)} masked by DQM";

    /// <summary>"bank 0x1, row 0x0012, column 0x003, data 0x56xx, DQ[7:0] masked by DQM, word 2 of a burst of 4"</summary>
    public string Text(Word[] words, uint detail)
    {
        var (dqm, length, number) = (detail & Field, (detail >> LengthAt) & Field, detail / NextWord);
        var data = words[3] with { Unknown = words[3].Unknown | pins.PlanesOf(dqm) };
        string?[] parts =
        [
            $"bank {CycleType.Hex(words[0], bankBits)}",
            $"row {CycleType.Hex(words[1], rowBits)}",
            $"column {CycleType.Hex(words[2], columnBits)}",
            dqm == Word.Ones(pins.Dqm.Width) ? null : $"data {CycleType.Hex(data, pins.Dq.Width)}",
            dqm == 0 ? null : Masked(pins, dqm),
            length == 1 ? null : $"word {number} of a {(length == 0 ? "full-page burst" : $"burst of {length}")}",
        ];
        return string.Join(", ", parts.OfType<string>());
    }
}
