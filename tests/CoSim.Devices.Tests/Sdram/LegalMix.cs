namespace CoSim.Devices.Tests.Sdram;

/// <summary>
/// Seeded commands, each at any clock that the datasheet allows, with an untimed oracle of what DQ must show. It counts only
/// clocks that are not suspended.
/// </summary>
internal sealed class LegalMix
{
    private readonly Random random;
    private readonly SdramSheet sheet;
    private readonly Dictionary<int, int> memory = [];
    private readonly Dictionary<long, int> due = [];
    private readonly Dictionary<long, int> masks = [];
    private readonly Bank[] banks = [new(0), new(1), new(2), new(3)];
    private readonly Queue<int> burst = [];
    private (Bank? Bank, bool IsWrite, bool Closes) owner;
    private (int Length, int Latency, bool IsInterleaved, bool WritesOne) mode = (1, 3, false, false);
    private long now, anyCommand, anyActive, closeAllUntil;

    public LegalMix(SdramSheet sheet, int seed)
    {
        (this.sheet, random) = (sheet, new(seed));
        var period = new[] { sheet["tCK3"], 10, 7.5, 22 }[seed % 4];
        Bench = new(sheet, period, Options) { Offset = new double?[] { 0, null, 1.5 }[seed % 3] };
        Bench.Play(". LMR:30 . . .");
    }

    public static string Options => "init=zero";

    public SdramBench Bench { get; }

    public int WordsRead { get; private set; }

    private bool IsConcurrent => sheet.Part is SdramSheet.Micron or SdramSheet.Issi;

    private bool IsFullPage => mode.Length > 8;

    private bool IsLocked => owner is { Bank: not null, Closes: true } && !IsConcurrent;

    public void Run(int clocks)
    {
        for (; now < clocks; now++)
        {
            if (owner.Bank is not null && burst.Count == 0)
            {
                EndBurst(now - 1);
            }

            closeAllUntil = random.Next(150) == 0 ? now + 40 : closeAllUntil;
            masks[now] = random.Next(4) == 0 ? random.Next(4) : 0;
            var command = now < anyCommand ? null : Enumerable.Range(0, 3).Select(_ => Choose())
                .FirstOrDefault(one => one is not null);
            var dq = Move() ?? Shown(now);
            var mustWake = command is null && now < anyCommand && sheet.Part is SdramSheet.Micron or SdramSheet.Winbond;
            mustWake |= command is ['L' or 'A' or 'P' or 'B', ..] && sheet.Part == SdramSheet.Micron;
            var sleeps = command != "REF" && !mustWake && random.Next(25) == 0 ? random.Next(1, 4) : 0;
            Bench.Clock(command ?? ".", dq, masks[now], cke: sleeps > 0 ? 0 : 1);
            while (sleeps-- > 0)
            {
                Bench.Clock(sleeps > 0 ? "PREA" : ".", Shown(now + 1), random.Next(4), cke: sleeps > 0 ? 0 : 1);
            }
        }
    }

    public void ExpectMemory()
    {
        foreach (var (address, word) in memory)
        {
            Bench.Chip.ExpectStored(Bench.Now + 1, address, word);
        }
    }

    private long Clocks(double ns) => (long)Math.Ceiling((ns / Bench.Period) - 1e-9);

    private long Clocks(string span) => Clocks(sheet.Ns(span, Bench.Period));

    private string Shown(long clock) => !due.TryGetValue(clock, out var word) ? "zzzz"
        : ((masks[clock - 2] & 2) != 0 ? "zz" : $"{word >> 8:X2}")
            + ((masks[clock - 2] & 1) != 0 ? "zz" : $"{word & 255:X2}");

    private string? Choose()
    {
        var bank = banks[random.Next(4)];
        var isIdle = banks.All(one => one.Row is null && now >= one.Active) && !due.Keys.Any(clock => clock >= now);
        return (now < closeAllUntil ? random.Next(9, 14) : random.Next(11)) switch
        {
            < 3 when bank.Row is null && now >= Math.Max(bank.Active, anyActive) => Activate(bank),
            >= 3 and < 8 when bank.Row is not null && now >= bank.Access && !IsLocked => Access(bank, random.Next(2) == 0),
            8 when owner is { Bank: not null, Closes: false } && (IsFullPage || sheet.Part != SdramSheet.Winbond) =>
                Terminate(),
            9 => Precharge([bank], $"PRE{bank.Index}"),
            11 => Precharge(banks, "PREA"),
            12 when isIdle => Wait("tRFC", "REF"),
            13 when isIdle => LoadMode(),
            _ => null,
        };
    }

    private string Activate(Bank bank)
    {
        (bank.Row, bank.Opened, anyActive) = (random.Next(2) * 0x1FFF, now, now + Clocks("tRRD"));
        (bank.Access, bank.Precharge, bank.Active) = (now + Clocks("tRCD"), now + Clocks("tRAS"), now + Clocks("tRC"));
        return $"ACT{bank.Index}:{bank.Row:X}";
    }

    private string? Access(Bank bank, bool isWrite)
    {
        if ((owner.Bank == bank && owner.Closes)
            || (isWrite && new[] { now - 1, now, now + 1 }.Any(clock => Shown(clock) != "zzzz")))
        {
            return null;
        }

        EndBurst(now);
        var (columns, length) = ((int)sheet["columns"], isWrite && mode.WritesOne ? 1 : mode.Length);
        var first = (random.Next(24) - 8 + columns) % columns;
        var soonest = now + (IsConcurrent ? 1 : length) - (isWrite ? 1 : 0);
        var mayClose = !IsFullPage && (sheet.Part == SdramSheet.Micron || soonest >= bank.Opened + Clocks("tRAS"));
        owner = (bank, isWrite, mayClose && random.Next(3) == 0);
        for (var (i, block) = (0, first - (first % mode.Length)); i < length; i++)
        {
            var column = block + ((mode.IsInterleaved ? first ^ i : first + i) % mode.Length);
            burst.Enqueue(Bench.Address(bank.Index, column, bank.Row!.Value));
        }

        if (isWrite)
        {
            due.Remove(now + 2);
        }

        return $"{(isWrite ? "WR" : "RD")}{(owner.Closes ? "A" : "")}{bank.Index}:{first:X}";
    }

    private string Terminate()
    {
        EndBurst(now);
        return "BST";
    }

    private string? Precharge(Bank[] some, string command)
    {
        if (IsLocked || some.Any(bank => now < bank.Precharge || (owner.Bank == bank && owner.Closes)))
        {
            return null;
        }

        if (some.Contains(owner.Bank))
        {
            masks[now] = owner.IsWrite ? 3 : masks[now];
            EndBurst(now);
        }

        var isWhole = sheet.Has("whole-precharge");
        foreach (var bank in some.Where(bank => bank.Row is not null || (isWhole && some.Any(one => one.Row is not null)))
            .ToList())
        {
            bank.Precharge = isWhole ? now + Clocks("tRP") : bank.Precharge;
            (bank.Row, bank.Active) = (null, Math.Max(bank.Active, now + Clocks("tRP")));
        }

        return command;
    }

    private string Wait(string span, string command)
    {
        anyCommand = now + Clocks(span);
        return command;
    }

    private string LoadMode()
    {
        var (code, latencies) = (new[] { 0, 1, 2, 3, 7 }[random.Next(5)],
            sheet.Latencies.Where(one => sheet[$"tCK{one}"] <= Bench.Period).ToList());
        mode = (code == 7 ? (int)sheet["columns"] : 1 << code, latencies[random.Next(latencies.Count)],
            code is 2 or 3 && random.Next(2) == 0, random.Next(4) == 0);
        return Wait(
            "tMRD", $"LMR:{code | (mode.IsInterleaved ? 8 : 0) | (mode.Latency << 4) | (mode.WritesOne ? 0x200 : 0):X}");
    }

    private void EndBurst(long recoveryFrom)
    {
        if (owner is { Bank: { } bank, Closes: true })
        {
            var start =
                owner.IsWrite ? (recoveryFrom * Bench.Period) + sheet.WriteRecovery(Bench.Period) : now * Bench.Period;
            start = Math.Max(start, (bank.Opened * Bench.Period) + sheet["tRAS"]);
            var idle = Clocks(start + sheet["tRP"]);
            (bank.Row, bank.Precharge, bank.Active) =
                (null, sheet.Has("whole-precharge") ? idle : Clocks(start), Math.Max(bank.Active, idle));
        }

        owner = default;
        burst.Clear();
    }

    /// <summary>Moves the word of this clock. Returns it if the controller drives it.</summary>
    private string? Move()
    {
        if (!burst.TryDequeue(out var address))
        {
            return null;
        }

        if (!owner.IsWrite)
        {
            (due[now + mode.Latency], WordsRead) = (memory.GetValueOrDefault(address), WordsRead + 1);
            return null;
        }

        var (word, kept) = (random.Next(0x10000), ((masks[now] & 1) * 0xFF) | ((masks[now] >> 1) * 0xFF00));
        memory[address] = (memory.GetValueOrDefault(address) & kept) | (word & ~kept);
        owner.Bank!.Precharge = Math.Max(owner.Bank.Precharge, kept == 0xFFFF ? 0 : now + Clocks("tWR"));
        return $">{word:X4}";
    }

    /// <summary>Its row, when it was opened, and the first clock at which it can take each command.</summary>
    private sealed class Bank(int index)
    {
        public int? Row;
        public long Opened, Access, Precharge, Active;

        public int Index => index;
    }
}
