using CoSim.Core;
using CoSim.Devices;
using CoSim.Files;
using CoSim.Protocol;

namespace CoSim.Client;

/// <summary>A session of one chip, here or on a server. It logs what is found, and takes no call after a failure.</summary>
internal sealed class Connection : IDisposable
{
    private readonly ISession session;
    private readonly RemoteSession? remote;
    private readonly RunVerdict verdict;
    private string? whyClosed;

    /// <summary><paramref name="own"/> is null for a part that CoSim or the server has.</summary>
    public Connection(string name, Part? own, ChipSetup setup)
    {
        verdict = new((setup.Log ?? Console.Out).WriteLine);
        var grade = Grade.Of(setup.GradeName, setup.Grade);
        session = Guard(() => Open(new([new(setup.Name, name, grade, setup.Options)]), own, setup));
        (remote, session) = (session as RemoteSession, DelayedSession.Around(session, seesTurnaround: true) ?? session);
        verdict.Chips = session.Instances;
    }

    public InstanceInfo Chip => session.Instances[0];

    public static void Guard(Action action) => Guard(() =>
    {
        action();
        return true;
    });

    public void Call(Action<ISession> call) => Call(open =>
    {
        call(open);
        return true;
    });

    public T Call<T>(Func<ISession, T> call)
    {
        CheckOpen();
        verdict.GoOn();
        var result = Guard(() =>
        {
            try
            {
                return call(session);
            }
            catch (Exception failure) when (failure is not InputException)
            {
                // The chip cannot go on: either its model stopped half way through a step, or the stream is lost.
                whyClosed = "an earlier call failed";
                throw;
            }
        });
        return verdict.Stop is { } stop ? throw new ChipException(LogLines.Finding(Chip, stop)) : result;
    }

    public void Load(Time now, string path) => Call(open => open.Load(now, 0, path, verdict));

    public ChipReport End(Time now)
    {
        CheckOpen();
        whyClosed = "it has ended";
        verdict.Take(now, Guard(() => session.End(now)));
        verdict.Ended(RunEnding.Finished);
        var report = verdict.Report(session.RoundTrips);

        // The test's own assertions are still to come, so the live page is told that the ending is unknown.
        remote?.TellVerdict(report with { Ending = RunEnding.Unknown });
        return new(Chip, report);
    }

    public void CheckOpen()
    {
        if (whyClosed is not null)
        {
            throw new InvalidOperationException($"{Chip.Name} cannot be used: {whyClosed}.");
        }
    }

    public void Dispose()
    {
        whyClosed = "it is disposed";
        session.Dispose();
    }

    private static T Guard<T>(Func<T> call)
    {
        try
        {
            return call();
        }
        catch (Exception failure) when (failure is InputException or ServerLostException)
        {
            throw new ChipException(failure.Message);
        }
    }

    /// <summary>
    /// The parts from the user's part files and plugins. With a server no plugin is loaded, as it runs its own.
    /// </summary>
    private static Part[] UsersParts(ChipSetup setup)
    {
        var files = PartTextFile.Named(Environment.GetEnvironmentVariable).Concat(setup.Parts);
        return PluginLoader.AddTo(
            UserParts.Read(files.Select(PartTextFile.Read)), string.IsNullOrEmpty(setup.Server) ? Plugins(setup) : [],
            Catalog.Released, Catalog.Names);
    }

    private static IEnumerable<string> Plugins(ChipSetup setup) =>
        PluginLoader.Named(Environment.GetEnvironmentVariable).Concat(setup.Plugins);

    private ISession Open(SessionRequest request, Part? own, ChipSetup setup)
    {
        if (own is not null)
        {
            PartForm.Check(own);
        }

        verdict.WaivesImageWarnings = chip => request.Waives(CommonOptions.BinaryText, chip);
        var parts = own is null ? Catalog.For(request.Instances.Select(one => one.Part), UsersParts(setup)) : [own];
        if (string.IsNullOrEmpty(setup.Server))
        {
            return new Session(parts, request, verdict.Found, verdict.Logged);
        }

        var link = ServerLink.To(setup.Server, nameof(setup.Server), setup.Token) with { OwnsProcess = false };
        var opened = new RemoteSession(
            link, parts, request, verdict.Found, verdict.Logged,
            notice => Console.Error.WriteLine(LogLines.Message(notice)));
        try
        {
            opened.CheckPlugins(Plugins(setup));
            return opened;
        }
        catch (InputException)
        {
            opened.Dispose();
            throw;
        }
    }
}
