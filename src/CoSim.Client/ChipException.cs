namespace CoSim.Client;

/// <summary>
/// A chip cannot start or go on: an unknown part or option, a malformed part, a lost server, a model that failed there, or
/// a violation under <c>on_violation=stop</c>. The message is one line that names the cause.
/// </summary>
public sealed class ChipException : Exception
{
    internal ChipException(string message)
        : base(message)
    {
    }
}
