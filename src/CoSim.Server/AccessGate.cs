using System.Net;
using System.Security.Cryptography;
using System.Text;
using CoSim.Protocol;
using Grpc.Core;
using Microsoft.AspNetCore.Http;

namespace CoSim.Server;

/// <summary>
/// Asks every request for the token before its body is read. Health and reflection alone are open: a balancer has no
/// token, and the schema is public.
/// </summary>
internal sealed class AccessGate(ServerOptions options, ServerMetrics metrics)
{
    private const string Demand = $"it needs its access token in {ServerLink.TokenVariable}";
    private const string Denial = $"the access token in {ServerLink.TokenVariable} is not the one that it was started with";

    private static readonly PathString[] OpenServices =
        ["/grpc.health.v1.Health", "/grpc.reflection.v1.ServerReflection", "/grpc.reflection.v1alpha.ServerReflection"];

    private readonly byte[]? expected =
        options.Token is null ? null : Encoding.UTF8.GetBytes(ServerLink.Authorization(options.Token));

    public static string Client(HttpContext context) => context.Connection.RemoteIpAddress is { } address
        ? $"{new IPEndPoint(address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : address, context.Connection.RemotePort)}"
        : "unix";

    public Task PassAsync(HttpContext context, RequestDelegate next)
    {
        var (request, response) = (context.Request, context.Response);
        if (expected is null
            || CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes($"{request.Headers.Authorization}"), expected)
            || OpenServices.Any(request.Path.StartsWithSegments))
        {
            return next(context);
        }

        var hasToken = request.Headers.Authorization.Count > 0;
        metrics.Refused("token");
        options.Log(LogEvent.Refused(Client(context), hasToken ? "a wrong token" : "no token"));
        if (HttpProtocol.IsHttp2(request.Protocol))
        {
            response.ContentType = "application/grpc";
            response.Headers.GrpcStatus = $"{(int)StatusCode.Unauthenticated}";
            response.Headers.GrpcMessage = hasToken ? Denial : Demand;
        }
        else
        {
            response.StatusCode = StatusCodes.Status401Unauthorized;
            response.Headers.WWWAuthenticate = "Bearer";
        }

        return Task.CompletedTask;
    }
}
