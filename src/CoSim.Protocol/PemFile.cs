using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using CoSim.Core;
using CoSim.Files;

namespace CoSim.Protocol;

/// <summary>Reads a user's certificates and keys. Each <c>source</c> is the flag or variable that named the file.</summary>
internal static class PemFile
{
    private const int MaxBytes = 1 << 20;

    public static string Text(string path, string source)
    {
        try
        {
            return BoundedFile.ReadText(path, MaxBytes)
                ?? throw new InputException($"{source}: '{path}' is too large for a PEM file. The limit is 1 MB.");
        }
        catch (Exception failure) when (FileFailure.Is(failure))
        {
            throw new InputException($"{source}: cannot read '{path}': {FileFailure.Reading(path, failure)}.");
        }
    }

    /// <summary>In the file's order. There is at least one.</summary>
    public static X509Certificate2Collection Certificates(string path, string source)
    {
        var certificates = new X509Certificate2Collection();
        try
        {
            certificates.ImportFromPem(Text(path, source));
        }
        catch (CryptographicException)
        {
            throw new InputException($"{source}: a certificate in '{path}' is damaged.");
        }

        return certificates.Count > 0
            ? certificates
            : throw new InputException($"{source}: '{path}' holds no certificate in PEM form (BEGIN CERTIFICATE).");
    }
}
