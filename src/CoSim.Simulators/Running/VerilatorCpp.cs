using System.Text;

namespace CoSim.Simulators;

/// <summary>The C++ that Verilator has made of the design.</summary>
internal static class VerilatorCpp
{
    public static string[] FilesIn(string work) => Directory.GetFiles(work, $"{Verilator.Prefix}_*.cpp");

    /// <summary>Latin-1 keeps each byte as it is, whatever the design's strings hold.</summary>
    public static void Rewrite(string work, Func<string, string> mend)
    {
        foreach (var file in FilesIn(work))
        {
            var text = File.ReadAllText(file, Encoding.Latin1);
            if (mend(text) is var mended && mended != text)
            {
                File.WriteAllText(file, mended, Encoding.Latin1);
            }
        }
    }
}
