using System.Net;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using CoSim.Core;
using Grpc.Core;
using Grpc.Net.Client;

namespace CoSim.Protocol;

/// <summary>A connection to a server, which can say in a user's words why a call on it failed.</summary>
internal sealed class ServerChannel : IDisposable
{
    public const string ShuttingDown = "the server is shutting down";

    private readonly ServerLink link;

    public ServerChannel(ServerLink link)
    {
        if (link.OwnsProcess)
        {
            InlineSockets.PreferOnOneThread();
        }

        this.link = link;
        var handler = new SocketsHttpHandler { UseProxy = false, ConnectCallback = ConnectAsync };
        if (link is { Address.IsTls: true, AuthorityFile: { } path })
        {
            handler.SslOptions.CertificateChainPolicy = TrustOnly(path);
        }

        Grpc = GrpcChannel.ForAddress(link.Address.Uri, new()
        {
            HttpHandler = handler,
            DisposeHttpClient = true,
            MaxReceiveMessageSize = 64 << 20,
        });
        Headers = link.Token is null ? [] : [new("authorization", ServerLink.Authorization(link.Token))];
    }

    public GrpcChannel Grpc { get; }

    /// <summary>What each call must carry.</summary>
    public Metadata Headers { get; }

    public string Silence => $"no answer in {link.Timeout.TotalSeconds} s ({ServerLink.TimeoutVariable})";

    /// <summary>Makes one unary call. Any failure becomes an <see cref="InputException"/>.</summary>
    public static T Ask<T>(ServerLink link, Func<GrpcChannel, CallOptions, T> call)
    {
        using var channel = new ServerChannel(link);
        try
        {
            return call(channel.Grpc, new(channel.Headers, DateTime.UtcNow + link.Timeout));
        }
        catch (RpcException failure)
        {
            throw new InputException(failure.StatusCode switch
            {
                StatusCode.InvalidArgument => failure.Status.Detail,
                StatusCode.DeadlineExceeded => $"cannot use the server at {link.Address}: {channel.Silence}.",
                _ => $"cannot use the server at {link.Address}: {channel.WhyUnusable(failure)}.",
            });
        }
    }

    /// <summary>Why a call that had been answered before has failed.</summary>
    public static string WhyLost(Exception failure) => (failure switch
    {
        RpcException { Status: { DebugException: null } status } => status.Detail,

        // An orderly close. .NET drops a stream's status if it reads the close before it has passed that status on.
        RpcException { Status.DebugException: { } cause }
            when cause.GetBaseException() is HttpProtocolException { ErrorCode: 0 } => ShuttingDown,
        RpcException { Status.DebugException: { } cause } => cause.GetBaseException().Message,
        _ => failure.GetBaseException().Message,
    }).TrimEnd('.');

    /// <summary>Why a call failed before its first answer.</summary>
    public string WhyUnusable(Exception failure)
    {
        var cause = (failure as RpcException)?.Status.DebugException;
        var why = WhyLost(failure);
        return cause switch
        {
            null when failure is RpcException { StatusCode: StatusCode.Unimplemented } =>
                $"it does not know this call of CoSim {Product.Version}. It is another release, or no CoSim server",
            null => why,
            _ when link.Address.SocketPath is { } path => Path.Exists(path) ? why : "there is no such socket",
            HttpRequestException { HttpRequestError: HttpRequestError.SecureConnectionError } =>
                cause.InnerException is AuthenticationException { InnerException: null }
                && why.Contains("certificate", StringComparison.Ordinal)
                    ? $"{why}. It must name {link.Address.Uri.Host}, and a private CA goes in {ServerLink.AuthorityVariable}"
                    : $"{why}. If it does not use TLS, leave out https://",
            HttpRequestException { HttpRequestError: HttpRequestError.ConnectionError } => why,
            HttpRequestException { HttpRequestError: HttpRequestError.NameResolutionError } => why,
            _ => link.Address.IsTls ? why : $"{why}. If it uses TLS, its address starts with https://",
        };
    }

    public void Dispose() => Grpc.Dispose();

    private static X509ChainPolicy TrustOnly(string path)
    {
        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
            DisableCertificateDownloads = true,
        };
        policy.CustomTrustStore.AddRange(PemFile.Certificates(path, ServerLink.AuthorityVariable));
        return policy;
    }

    private async ValueTask<Stream> ConnectAsync(SocketsHttpConnectionContext context, CancellationToken cancel)
    {
        var path = link.Address.SocketPath;
        var socket = path is null
            ? new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true }
            : new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        try
        {
            EndPoint endPoint = path is null ? context.DnsEndPoint : new UnixDomainSocketEndPoint(path);
            await socket.ConnectAsync(endPoint, cancel).ConfigureAwait(false);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }
}
