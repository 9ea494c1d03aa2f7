using System.Runtime.InteropServices;
using System.Text;

namespace CoSim.Bridge;

/// <summary>
/// Prints through C's <c>stdout</c>. Lines that bypassed its buffer would come out of order with the harness's own.
/// </summary>
internal static unsafe class StandardOutput
{
    public static void WriteLine(string line)
    {
        fixed (byte* text = Encoding.UTF8.GetBytes(line + '\0'))
        {
            ((delegate* unmanaged<byte*, int>)Find("puts"))(text);
        }

        // Flush now: a failed assertion in the design aborts the process, and this line may be what explains it.
        ((delegate* unmanaged<nint, int>)Find("fflush"))(*(nint*)Find("stdout"));
    }

    private static nint Find(string name) => NativeLibrary.GetExport(NativeLibrary.GetMainProgramHandle(), name);
}
