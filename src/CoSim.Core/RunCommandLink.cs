namespace CoSim.Core;

/// <summary>
/// What passes between <c>cosim run</c> and the library in its simulator. A simulator can exit with any status for
/// reasons of its own, so the library gives its verdict as a status that nothing else uses.
/// </summary>
internal static class RunCommandLink
{
    /// <summary>It is <see cref="Plain"/> or <see cref="Strict"/>, and is private to CoSim.</summary>
    public const string Variable = "COSIM_RUN";

    /// <summary>It has a line for each thing that the compiler left out of the design, and is private too.</summary>
    public const string OmissionsVariable = "COSIM_OMITTED";

    public const string Plain = "plain";
    public const string Strict = "strict";

    private const int First = 112;

    private static readonly ExitStatus[] Statuses = Enum.GetValues<ExitStatus>();

    public static int Encode(ExitStatus verdict) => First + Array.IndexOf(Statuses, verdict);

    /// <summary>Null if the simulator ended with no verdict.</summary>
    public static ExitStatus? Decode(int status) =>
        (uint)(status - First) < Statuses.Length ? Statuses[status - First] : null;
}
