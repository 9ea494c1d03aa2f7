using CoSim.Protocol.V1;
using CoSim.Server.Live;

namespace CoSim.Server;

/// <summary>The simulations on a server. It decides whether there is room for another.</summary>
internal sealed class Roster(ServerOptions options)
{
    private readonly List<Tenant> tenants = [];
    private readonly TaskCompletionSource drained = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private long admitted;

    public bool IsDraining { get; private set; }

    /// <summary>Null unless the server has a live page.</summary>
    public LiveRuns? Live { get; } = options.Web is null ? null : new(options.Limits.PastRuns);

    /// <summary>How many have come and gone.</summary>
    public long Freed { get; private set; }

    /// <summary>A copy, oldest first.</summary>
    public Tenant[] Tenants
    {
        get
        {
            lock (tenants)
            {
                return [.. tenants];
            }
        }
    }

    /// <summary>Null while draining. A full server throws its refusal.</summary>
    public Tenant? Admit(string client, ServerMetrics metrics)
    {
        lock (tenants)
        {
            if (IsDraining)
            {
                return null;
            }

            var wanted = tenants.Count(tenant => tenant.HoldsPlace) + 1;
            if (wanted > options.Limits.Simulations)
            {
                throw ServerLimits.Passed(
                    $"this would be {wanted} simulations at once", options.Limits.Simulations, ServerLimits.SimulationsFlag);
            }

            var admittee = new Tenant(++admitted, client, options, this, metrics);
            admittee.Live = Live?.Add(admittee.Number, admittee.Status);
            tenants.Add(admittee);
            return admittee;
        }
    }

    public void Reserve(Tenant tenant, int chips)
    {
        lock (tenants)
        {
            var taken = tenants.Sum(other => other.HoldsPlace ? other.Chips : 0);
            if (chips > options.Limits.Chips - taken)
            {
                throw ServerLimits.Passed(
                    $"this would be {taken + chips} chips, with {taken} in other simulations",
                    options.Limits.Chips,
                    ServerLimits.ChipsFlag);
            }

            tenant.Chips = chips;
        }
    }

    /// <summary>A tenant whose model is stuck stays, so that the limits still count its thread and its memory.</summary>
    public async Task DismissAsync(Tenant tenant, Ending ending)
    {
        tenant.Live?.End(ending);
        NoteIfDrained();
        await tenant.Stream.ModelsReturned;
        tenant.Dispose();
        lock (tenants)
        {
            tenants.Remove(tenant);
            Freed++;
        }

        if (tenant.Live is { } run)
        {
            // Its client must not wait for the last pictures.
            _ = Task.Run(() => Live!.Retire(run));
        }

        NoteIfDrained();
    }

    /// <summary>Admits no more, and completes when none is running.</summary>
    public Task DrainAsync()
    {
        lock (tenants)
        {
            IsDraining = true;
        }

        NoteIfDrained();
        return drained.Task;
    }

    private void NoteIfDrained()
    {
        if (IsDraining && Tenants.All(tenant => tenant.Stream.Doing.What == Activity.Stuck))
        {
            drained.TrySetResult();
        }
    }
}
