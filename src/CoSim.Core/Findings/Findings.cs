namespace CoSim.Core;

/// <summary>The checks of one instance and what they have found.</summary>
internal sealed class Findings
{
    /// <summary>
    /// Further repeats of a rule are only counted, so a broken controller cannot fill a log or the memory.
    /// </summary>
    public const int KeptPerRule = 10;

    public const string NoFigure = "the part gives no figure for it";

    public const string TurnaroundIsHidden =
        "this simulator does not show when the controller takes or releases a bus, and the bench does not call `driving`";

    private readonly OrderedDictionary<(string Name, Bound Bound), Check> checks = [];
    private readonly Dictionary<(string Rule, bool IsUncertain), int> keptByRule = [];
    private readonly List<Finding> kept = [];
    private readonly List<Check> started = [];
    private readonly Settings settings;
    private readonly Action<Finding> found;

    public Findings(Settings settings, Func<Harm, Rule, Time, string> spoil, Action<Finding> found)
    {
        (Spoil, Corrupt, Margin, this.found) = (spoil, settings.Corrupt, settings.Margin, found);
        (Capture, Replaced, this.settings) = (settings.Capture, settings.Replaced, settings);
        foreach (var rule in settings.Part.Rules)
        {
            var limit = settings[rule];
            var notChecked = (rule.LacksFigure || rule.Limits.Count > 0) && limit is null ? NoFigure
                : rule.IsTurnaround && !settings.SeesTurnaround ? TurnaroundIsHidden
                : null;
            checks.TryAdd((rule.Name, rule.Bound), new(rule, limit, settings.IsWaived(rule), notChecked, this)
            {
                IsReplaced = settings.IsReplaced(rule),
                LeastClocks = limit is not null ? null
                    : rule.Counts.Count > 0 ? rule.Counts[settings.GradeIndex]
                    : rule.Clocks?.Least,
            });
        }
    }

    /// <summary>Checks are on again after a pause. Whatever was being timed is to be forgotten.</summary>
    public event Action? Resumed;

    /// <summary>While false, nothing is counted, reported or corrupted.</summary>
    public bool Enabled
    {
        get;
        set
        {
            var resumes = value && !field;
            field = value;
            foreach (var check in Checks)
            {
                check.ForgetRoutine();
            }

            (resumes ? Resumed : null)?.Invoke();
        }
    } = true;

    public bool Corrupt { get; }

    public Time Margin { get; }

    public IReadOnlyList<ReplacedLimit> Replaced { get; }

    public Capture Capture { get; }

    public Func<Harm, Rule, Time, string> Spoil { get; }

    /// <summary>It is told of each new worst case.</summary>
    public SnippetRecorder? Recorder { get; set; }

    public long Violations { get; private set; }

    public IReadOnlyList<Finding> Kept => kept;

    public IEnumerable<Check> Checks =>
        checks.Values.Concat(started.OrderBy(check => check.Rule.Name, StringComparer.Ordinal));

    public Check For(Rule rule) => checks.GetValueOrDefault((rule.Name, rule.Bound))
        ?? throw new ArgumentException($"the part does not list the rule '{rule.Name}'.");

    /// <summary>
    /// Adds the check of a rule that is not in the part's table, such as <c>dq-setup</c>. Such a rule counts only once a
    /// bench asks for it.
    /// </summary>
    public Check Start(Rule rule, Time boardDelay)
    {
        started.Add(new(rule, settings[rule], settings.IsWaived(rule), null, this) { BoardDelay = boardDelay });
        Recorder?.Watch(started[^1]);
        return started[^1];
    }

    public void Add(Finding finding)
    {
        Violations += finding.IsWarning ? 0 : 1;
        var before = keptByRule.GetValueOrDefault((finding.Rule, finding.IsUncertain));
        if (before < KeptPerRule)
        {
            keptByRule[(finding.Rule, finding.IsUncertain)] = before + 1;
            kept.Add(finding);
            found(finding);
        }
    }
}
