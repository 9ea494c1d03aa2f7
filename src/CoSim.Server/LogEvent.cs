namespace CoSim.Server;

/// <summary>One line of a server's log. Its message and fields can hold a client's text, and need escaping.</summary>
/// <param name="Name">What kind of event it is, for programs.</param>
/// <param name="Message">The whole event, for people.</param>
/// <param name="Fields">Each value is a string or a long.</param>
internal sealed record LogEvent(string Name, string Message, params (string Key, object Value)[] Fields)
{
    public static LogEvent Refused(string client, string cause) =>
        new("refused", $"refused {client}: {cause}", ("client", client), ("cause", cause));
}
