using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using CoSim.Files;
using CoSim.Server;

namespace CoSim.Cli;

/// <summary>
/// Prints a server's events, each as one line. It has a thread of its own, so that a full pipe or a paused terminal loses
/// lines and holds up no simulation. ASP.NET's console logger would not do: it reports lost lines in a sentence on the
/// standard error, and users are promised a <c>dropped</c> event.
/// </summary>
internal sealed class ServerLog : IDisposable
{
    private const int MaxWaitingLines = 10_000;

    private readonly BlockingCollection<(DateTime Time, LogEvent? Event)> waiting = new(MaxWaitingLines);
    private readonly TextWriter output;
    private readonly bool asJson;
    private readonly Thread printer;
    private long dropped;

    public ServerLog(TextWriter output, bool asJson)
    {
        (this.output, this.asJson) = (output, asJson);
        printer = new(PrintAll) { IsBackground = true, Name = "CoSim log" };
        printer.Start();
    }

    public void Write(LogEvent logged)
    {
        if (!waiting.TryAdd((DateTime.UtcNow, logged)))
        {
            Interlocked.Increment(ref dropped);
        }
    }

    /// <summary>The queue stays open, since a stuck model may yet return and be logged.</summary>
    public void Dispose()
    {
        var patience = TimeSpan.FromSeconds(5);
        _ = waiting.TryAdd(default, patience) && printer.Join(patience);
    }

    private static string Json(DateTime time, LogEvent logged)
    {
        var line = new JsonObject { ["time"] = time, ["event"] = logged.Name, ["message"] = logged.Message };
        foreach (var (key, value) in logged.Fields)
        {
            line[key] = value is long number ? number : $"{value}";
        }

        return line.ToJsonString();
    }

    private void PrintAll()
    {
        while (waiting.Take() is (var time, { } logged))
        {
            Print(time, logged);
            if (waiting.Count == 0)
            {
                PrintDropped(time);
            }
        }

        PrintDropped(DateTime.UtcNow);
    }

    private void PrintDropped(DateTime time)
    {
        if (Interlocked.Exchange(ref dropped, 0) is > 0 and var lines)
        {
            Print(time, new("dropped", $"dropped {lines} lines, as the log was not being read", ("lines", lines)));
        }
    }

    private void Print(DateTime time, LogEvent logged)
    {
        try
        {
            output.WriteLine(asJson ? Json(time, logged) : LogLines.Message(logged.Message));
        }
        catch (IOException)
        {
            // A full disk is no reason to fail the simulations.
        }
    }
}
