using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace CoSim.Simulator.Tests;

/// <summary>The files of a private CA, and of a certificate for 127.0.0.1 that it issued through an intermediate.</summary>
internal sealed class Certificates
{
    public Certificates(Scratch scratch, string name = "ours", int daysLeft = 1)
    {
        using var root = Issue($"{name} root", null, isAuthority: true, 3);
        using var intermediate = Issue($"{name} intermediate", root, isAuthority: true, 2);
        using var server = Issue($"{name} server", intermediate, isAuthority: false, daysLeft);
        Authority = scratch.Write($"{name}-ca.pem", root.ExportCertificatePem());
        Chain = scratch.Write($"{name}.pem", $"{server.ExportCertificatePem()}\n{intermediate.ExportCertificatePem()}\n");
        Key = scratch.Write($"{name}-key.pem", server.GetECDsaPrivateKey().ExportPkcs8PrivateKeyPem());
    }

    public string Authority { get; }

    public string Chain { get; }

    public string Key { get; }

    public string[] Flags => ["--tls-cert", Chain, "--tls-key", Key];

    private static X509Certificate2 Issue(string name, X509Certificate2? issuer, bool isAuthority, int daysLeft)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(isAuthority, false, 0, critical: true));
        var (from, to) = (DateTimeOffset.UtcNow.AddDays(-5), DateTimeOffset.UtcNow.AddDays(daysLeft));
        return issuer is null
            ? request.CreateSelfSigned(from, to)
            : request.Create(issuer, from, to, [1]).CopyWithPrivateKey(key);
    }
}
