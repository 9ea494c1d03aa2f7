namespace CoSim.Core;

/// <summary>The user asked for something that cannot be done. The message is one line that names the cause.</summary>
[Experimental(Unsettled.Id)]
public sealed class InputException(string message) : Exception(message);
