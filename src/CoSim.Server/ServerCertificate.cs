using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using CoSim.Core;
using CoSim.Protocol;

namespace CoSim.Server;

/// <summary>Loads the user's certificate, and refuses at the start one that every client would refuse later.</summary>
internal static class ServerCertificate
{
    public const string CertificateFlag = "--tls-cert";
    public const string KeyFlag = "--tls-key";

    /// <param name="path">The server's certificate, then any intermediate ones.</param>
    /// <param name="keyPath">Null if the key is in the same file.</param>
    public static SslStreamCertificateContext Load(string path, string? keyPath)
    {
        var chain = PemFile.Certificates(path, CertificateFlag);
        var (from, to) = (chain[0].NotBefore.ToUniversalTime(), chain[0].NotAfter.ToUniversalTime());
        if (DateTime.UtcNow < from || DateTime.UtcNow > to)
        {
            throw new InputException($"{CertificateFlag}: '{path}' is valid only from {from:u} to {to:u}.");
        }

        var key = PemFile.Text(keyPath ?? path, KeyFlag);
        try
        {
            var certificate = X509Certificate2.CreateFromPem(chain[0].ExportCertificatePem(), key);
            return SslStreamCertificateContext.Create(certificate, [.. chain.Skip(1)], offline: true);
        }
        catch (Exception failure) when (failure is CryptographicException or ArgumentException)
        {
            throw new InputException(key.Contains("ENCRYPTED", StringComparison.Ordinal)
                ? $"{KeyFlag}: the key in '{keyPath ?? path}' has a password. Save it without one."
                : $"{KeyFlag}: '{keyPath ?? path}' holds no PEM private key for the first certificate in '{path}'.");
        }
    }
}
