using System.Net;
using System.Net.Sockets;
using CoSim.Core;
using CoSim.Protocol;

namespace CoSim.Server;

/// <summary>Resolves the address to listen on, refuses one that is open to strangers, and frees a dead socket.</summary>
internal static class ListeningEndPoint
{
    public static async Task<EndPoint> PrepareAsync(ServerAddress listen, ServerOptions options)
    {
        if (listen.SocketPath is { } path)
        {
            var fullPath = Path.GetFullPath(path);
            var endPoint = Directory.Exists(Path.GetDirectoryName(fullPath))
                ? new UnixDomainSocketEndPoint(fullPath)
                : throw new DirectoryNotFoundException("its folder does not exist");
            RemoveIfAbandoned(path, endPoint);
            return endPoint;
        }

        var address = IPAddress.TryParse(listen.Uri.DnsSafeHost, out var literal)
            ? literal
            : (await Dns.GetHostAddressesAsync(listen.Uri.DnsSafeHost)).OrderBy(found => found.AddressFamily).First();
        return IPAddress.IsLoopback(address) || options.Token is not null || options.AllowAnonymous
            ? new IPEndPoint(address, listen.Uri.Port)
            : throw new InputException(
                $"other machines can reach {listen}. "
                + $"Set {ServerLink.TokenVariable} to a secret, or pass --allow-anonymous.");
    }

    /// <summary>A server that was killed leaves its socket behind. No other kind of file is touched.</summary>
    private static void RemoveIfAbandoned(string path, EndPoint endPoint)
    {
        const int IsASocket = 6; // ENXIO
        using var probe = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        try
        {
            if (File.Exists(path))
            {
                probe.Connect(endPoint);
            }
        }
        catch (SocketException refusal) when (refusal.SocketErrorCode == SocketError.ConnectionRefused)
        {
            try
            {
                File.Open(path, FileMode.Open, FileAccess.ReadWrite).Dispose();
            }
            catch (IOException failure) when (failure.HResult == IsASocket)
            {
                File.Delete(path);
            }
        }
    }
}
