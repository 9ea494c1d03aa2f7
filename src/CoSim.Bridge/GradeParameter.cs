using System.Runtime.InteropServices;
using CoSim.Core;

namespace CoSim.Bridge;

/// <summary>A module's <c>GRADE</c>. It is <c>cosim_grade</c> in C.</summary>
/// <param name="Number">Its value as an integer.</param>
/// <param name="Bits">Its width.</param>
/// <param name="Text">Its bytes that are not zero.</param>
/// <param name="Names">The part's grades, separated by spaces. A module of CoSim 0.2.0 or before has none.</param>
internal readonly record struct GradeParameter(int Number, int Bits, nint Text, nint Names)
{
    private const int NoGrade = int.MinValue;
    private const int IntegerBits = 32;

    /// <summary>
    /// Decides whether the parameter is a string or a number. In Verilog a string is only a number, so "7" is 55. It is
    /// taken as a number if it is an integer with one byte set, or if its value is one of the part's grades and its
    /// letters are not.
    /// </summary>
    public Grade? Read()
    {
        var text = Marshal.PtrToStringUTF8(Text) ?? "";
        var names = (Marshal.PtrToStringUTF8(Names) ?? "").Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(name => new Grade(name)).ToList();
        var canBeText = text is [var letter]
            ? Bits != IntegerBits && char.IsAsciiLetterOrDigit(letter)
            : text.Length > 0 && text.All(each => each is >= ' ' and <= '~');
        return canBeText && names.Count > 0 && (names.Contains(new(text)) || !names.Contains(Number)) ? new Grade(text)
            : Number == NoGrade ? null
            : Number;
    }
}
