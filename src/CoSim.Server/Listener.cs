using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using CoSim.Core;
using CoSim.Protocol;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;

namespace CoSim.Server;

/// <summary>One address that a server listens on, with one version of HTTP, and with TLS if it has a certificate.</summary>
internal sealed class Listener
{
    private readonly ServerAddress address;
    private readonly SslStreamCertificateContext? certificate;
    private ListenOptions? bound;

    private Listener(ServerAddress address, EndPoint endPoint, SslStreamCertificateContext? certificate) =>
        (this.address, EndPoint, this.certificate) = (address, endPoint, certificate);

    public EndPoint EndPoint { get; }

    /// <summary>What clients use, with the port that was picked.</summary>
    public string Address => bound?.IPEndPoint is { } ip
        ? $"{(certificate is null ? "" : "https://")}{address.Uri.Host}:{ip.Port}"
        : $"unix:{EndPoint}";

    /// <summary>What a browser opens.</summary>
    public string Url => EndPoint is IPEndPoint ? $"{(certificate is null ? "http://" : "")}{Address}/" : Address;

    public static async Task<Listener> PrepareAsync(ServerAddress address, ServerOptions options)
    {
        if (address.SocketPath is not null && options.Certificate is not null)
        {
            throw new InputException($"{ServerCertificate.CertificateFlag} needs HOST:PORT, not {address}.");
        }

        try
        {
            return new(address, await ListeningEndPoint.PrepareAsync(address, options), options.Certificate);
        }
        catch (Exception failure) when (failure is IOException or SocketException or ArgumentOutOfRangeException)
        {
            throw Refusal(address, failure);
        }
    }

    public InputException Refusal(Exception failure) => Refusal(address, failure);

    public void AddTo(KestrelServerOptions kestrel, HttpProtocols protocol) => kestrel.Listen(EndPoint, listen =>
    {
        (bound = listen).Protocols = protocol;
        if (certificate is not null)
        {
            listen.UseHttps(new TlsHandshakeCallbackOptions
            {
                OnConnection = _ => new(new SslServerAuthenticationOptions { ServerCertificateContext = certificate }),
            });
        }
    });

    /// <summary>
    /// A client whose machine vanished is found by TCP keep-alive, not by HTTP/2 pings: the kernel answers for a
    /// simulator that is stopped at a breakpoint.
    /// </summary>
    public Socket Bind()
    {
        var socket = SocketTransportOptions.CreateDefaultBoundListenSocket(EndPoint);
        if (EndPoint is IPEndPoint)
        {
            socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
            socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveTime, 60);
        }

        return socket;
    }

    private static InputException Refusal(ServerAddress address, Exception failure) =>
        new($"cannot listen on {address}: {failure.GetBaseException().Message.TrimEnd('.')}.");
}
