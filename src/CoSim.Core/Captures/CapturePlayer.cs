namespace CoSim.Core;

/// <summary>
/// Plays a capture in which some wires are unknown for a while. Each <see cref="CaptureRun"/> is one copy of the model.
/// When a wire is lost, a run drops the rules that need it and goes on with the rest. When the wire is back, a new run
/// starts beside it, for the rules that no run is judging.
/// </summary>
internal sealed class CapturePlayer
{
    private readonly Func<Settings> newSettings;
    private readonly Capture whole;
    private readonly Action<Finding> found;
    private readonly Action<LoggedCycle> logged;
    private readonly Action<DeviceReport> ended;

    /// <summary>A run that is never stepped. It only tells which rules can be judged when no wire is unknown.</summary>
    private readonly CaptureRun trial;
    private readonly List<CaptureRun> runs = [];
    private readonly HashSet<RuleKey> paused = [];
    private readonly Dictionary<RuleKey, int> places;
    private readonly Time[] unknownFor;
    private bool isFromPowerUp;
    private bool isStopped = true;
    private ulong unknown;
    private Time since;

    /// <summary><paramref name="ended"/> gets each run's report. Together they count each check once.</summary>
    public CapturePlayer(
        Func<Settings> newSettings, Capture whole, Action<Finding> found, Action<LoggedCycle> logged,
        Action<DeviceReport> ended)
    {
        (this.newSettings, this.whole, this.found, this.logged, this.ended) = (newSettings, whole, found, logged, ended);
        isFromPowerUp = whole.IsFromPowerUp;
        trial = Start(Time.Zero);
        places = newSettings().Part.Rules.Select(rule => new RuleKey(rule.Name, rule.Bound)).Distinct().Index()
            .ToDictionary(one => one.Item, one => one.Index);
        unknownFor = new Time[Info.Pins.Count];
    }

    public InstanceInfo Info => trial.Info;

    public bool JudgesARule => RuleSight.AreWorthARun(trial.Sight.Judged);

    /// <summary>For how long at least one rule was being judged.</summary>
    public Time Checked { get; private set; }

    /// <summary>How often checking has started from scratch: once, and again after each pause in the recording.</summary>
    public int Stretches { get; private set; }

    /// <summary>The pins that were unknown in the <see cref="Checked"/> time, and for how long.</summary>
    public IEnumerable<(Pin Pin, Time Span)> UnknownPins =>
        Info.Pins.Zip(unknownFor).Where(one => one.Second > Time.Zero);

    /// <summary>The rules that were paused while those pins were unknown.</summary>
    public IEnumerable<string> PausedRules =>
        trial.Sight.Judged.Where(paused.Contains).Select(rule => rule.Name).Distinct();

    /// <summary>Where a rule comes in the part's list.</summary>
    public int PlaceOf(RuleReport rule) => places.GetValueOrDefault(new(rule.Rule, rule.Bound), places.Count);

    /// <summary>The analyser has no level for the <paramref name="unrecorded"/> wires.</summary>
    public void Step(Time now, in Pins levels, ulong unrecorded = 0)
    {
        if (unrecorded != unknown || isStopped)
        {
            Regroup(now, unrecorded);
        }

        foreach (var run in runs)
        {
            run.Step(now, levels, whole.Missing | unrecorded);
        }
    }

    /// <summary>
    /// The recording ends, or pauses until the next step. <paramref name="isWhole"/> says that nothing was cut off.
    /// </summary>
    public void Stop(Time now, bool isWhole = false)
    {
        Account(now);
        var ending = runs.ToList();
        runs.Clear();
        (isFromPowerUp, isStopped) = (false, true);
        ending.ForEach(run => ended(run.End(now, isWhole)));
    }

    private void Regroup(Time now, ulong unrecorded)
    {
        Account(now);
        var (lost, wasRunning) = (unrecorded & ~unknown, runs.Count > 0);
        unknown = unrecorded;
        foreach (var run in lost == 0 ? [] : runs.ToList())
        {
            if (run.Sight.Without(lost).Any())
            {
                run.Lose(lost, now);
            }
            else
            {
                runs.Remove(run);
                ended(run.End(now, isWhole: false));
            }
        }

        var taken = runs.SelectMany(run => run.Sight.Judged).ToHashSet();
        var free = trial.Sight.Without(unknown).Except(taken).ToHashSet();
        if (free.Count > 0 && RuleSight.AreWorthARun([.. free, .. taken]))
        {
            var run = Start(now);
            run.LeaveToOthers(taken, cycles: runs.Exists(other => other.NamesCycles));
            run.Sight.Keep(free, unknown);
            runs.Add(run);
        }

        if (!RuleSight.AreWorthARun([.. free, .. taken]))
        {
            Stop(now);
        }
        else
        {
            Stretches += wasRunning ? 0 : 1;
            paused.UnionWith(trial.Sight.Judged.Except(taken).Except(free));
        }

        (isFromPowerUp, isStopped) = (false, false);
    }

    private CaptureRun Start(Time first)
    {
        var settings = newSettings();
        var start = isFromPowerUp ? Time.Min(first, Time.Zero) : first;
        settings.Capture = new(start, isFromPowerUp, whole.SamplePeriod, whole.Missing | unknown)
        {
            ClockPeriod = whole.ClockPeriod,
        };
        return new(settings, found, logged);
    }

    private void Account(Time now)
    {
        var span = runs.Count > 0 ? now - since : Time.Zero;
        (Checked, since) = (Checked + span, now);
        for (var pin = 0; pin < unknownFor.Length; pin++)
        {
            unknownFor[pin] += (Info.Pins[pin].Mask & unknown) != 0 ? span : Time.Zero;
        }
    }
}
