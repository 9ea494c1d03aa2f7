namespace CoSim.Cli;

/// <summary>Shows how far a file has been read, on a terminal only. Lines that are printed go above it.</summary>
internal sealed class ProgressBar : IDisposable
{
    private const int Width = 30;
    private const string Erase = "\r\e[K";

    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(200);

    private readonly Lock turn = new();
    private readonly Timer? timer;
    private bool isShown;
    private bool isOver;

    /// <summary>A pipe has no <paramref name="length"/>.</summary>
    public ProgressBar(Func<long> position, long? length)
    {
        timer = Terminal.ShowsProgress ? new(_ => Draw(position(), length), null, Interval, Interval) : null;
    }

    public void Print(string line)
    {
        lock (turn)
        {
            Hide();
            Console.WriteLine(line);
        }
    }

    public void Dispose()
    {
        timer?.Dispose();
        lock (turn)
        {
            Hide();
            isOver = true;
        }
    }

    private void Hide()
    {
        if (isShown)
        {
            Console.Error.Write(Erase);
        }

        isShown = false;
    }

    private void Draw(long position, long? length)
    {
        var percent = length > 0 ? (int)Math.Min(100, 100 * position / length.Value) : (int?)null;
        var bar = percent is { } done ? $"[{new string('#', done * Width / 100),-Width}] {done,3}%  " : "";
        lock (turn)
        {
            if (!isOver)
            {
                Console.Error.Write($"{Erase}{bar}{position / 1e6:0} MB");
                isShown = true;
            }
        }
    }
}
