using CoSim.Core;

namespace CoSim.Devices.Dram;

/// <summary>Remembers the violations and masks behind unknown bits, so that a later read can name them.</summary>
internal sealed class Provenance(ArrayShape shape, DeviceContext context)
{
    public const int MaxListed = 4096;

    private readonly List<(string Rule, Time Time)> violations = [];

    /// <summary>
    /// It has its full size from the start, because masked writes are legal and a legal cycle must not allocate.
    /// </summary>
    private readonly List<(Time Time, uint Mask)> maskedWrites = new(MaxListed);
    private readonly Check unknownRead = context.Check(DramRules.UnknownRead);

    public Origin Add(Rule rule, Time time)
    {
        if (violations.Count == MaxListed)
        {
            return Origin.Unlisted;
        }

        violations.Add((rule.Name, time));
        return Origin.FirstViolation + (ushort)(violations.Count - 1);
    }

    /// <summary>
    /// Records a write whose mask leaves out bits that were never written, and returns the origin for those bits.
    /// </summary>
    public Origin AddMaskedWrite(Time time, uint mask)
    {
        if (maskedWrites.Count == MaxListed)
        {
            return Origin.MaskedOut;
        }

        maskedWrites.Add((time, mask));
        return Origin.FirstMaskedOut + (ushort)(maskedWrites.Count - 1);
    }

    /// <summary>
    /// Reports a broken rule. Returns the origin to mark corrupted data with, or null if the options keep the data.
    /// </summary>
    public Origin? Blame(Check check, Time now, string what, string consequence, Time? measured = null) =>
        check.FailCorrupting(now, what, consequence, measured) ? Add(check.Rule, now) : null;

    /// <summary>
    /// Warns of a cell that goes out with unknown bits. With no <paramref name="row"/>, it is a serial word.
    /// </summary>
    public void Explain(Time now, Cell cell, int? row, int column)
    {
        if (unknownRead.WarnsSilently())
        {
            return;
        }

        var place = row is null ? $"serial word 0x{column:X3}" : $"{shape.Name(row.Value)}, column 0x{column:X3}";
        var bits = cell.Unknown == shape.AllPlanes ? "" : $" in bits {shape.Hex(cell.Unknown)}";
        unknownRead.Fail(now, $"{place} was read as unknown{bits}: {Reason(cell.Origin)}.");
    }

    private string Reason(Origin origin) => origin switch
    {
        Origin.NeverWritten => "it was never written",
        Origin.WrittenUnknown => "it was written with unknown data or an unknown mask",
        Origin.Poked => "the backdoor made it so",
        Origin.NoPointer => "no transfer has given the serial port a start address",
        Origin.NoMode => "it was written before any LOAD MODE REGISTER",
        Origin.Unseen => "the capture does not show it",
        Origin.Lapsed => "its init= contents decayed for want of a refresh",
        Origin.Unlisted => "an earlier violation corrupted it",
        Origin.MaskedOut => "the mask of an earlier write left those bits out",
        >= Origin.FirstMaskedOut => Masker(maskedWrites[origin - Origin.FirstMaskedOut]),
        _ => Culprit(violations[origin - Origin.FirstViolation]),
    };

    private string Masker((Time Time, uint Mask) write) =>
        $"the masked write at {write.Time} left those bits out. WE was low as RAS fell, and the mask was "
        + shape.Hex(write.Mask);

    private static string Culprit((string Rule, Time Time) violation) =>
        $"the {violation.Rule} violation at {violation.Time} corrupted it";
}
