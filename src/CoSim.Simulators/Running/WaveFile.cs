using System.Buffers.Binary;
using CoSim.Core;
using CoSim.Files;

namespace CoSim.Simulators;

/// <summary>Where to record waveforms. The extension picks the format.</summary>
internal sealed class WaveFile(string path)
{
    public bool IsFst { get; } = System.IO.Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".vcd" => false,
        ".fst" when SpecialFile.IsAt(path) => throw new InputException(
            $"cannot write '{path}': FST waves need a regular file. A FIFO or a device can take a .vcd."),
        ".fst" => true,
        _ => throw new InputException($"cannot tell the format of the waves '{path}'. Valid extensions: .vcd, .fst."),
    };

    public string Path { get; } = AtomicFile.Target(path);

    /// <summary>The plusarg that tells the glue where to write.</summary>
    public static string PlusArg(string path) => $"+cosim_waves={path}";

    /// <summary>The file for one of several runs, such as <c>out.PERIOD=10.vcd</c>.</summary>
    public WaveFile Tagged(string tag) =>
        new($"{System.IO.Path.ChangeExtension(Path, null)}.{tag}{System.IO.Path.GetExtension(Path)}");

    /// <summary>Empties the file, so that an earlier run's waves cannot pass for this one's.</summary>
    public void Clear()
    {
        if (!SpecialFile.IsAt(Path))
        {
            Guard(() => File.WriteAllBytes(Path, []));
        }
    }

    /// <summary>Moves waves that were recorded under another name here.</summary>
    public void Take(string recording)
    {
        using var from =
            new FileStream(recording, FileMode.Open, FileAccess.Read, FileShare.Read, 0, FileOptions.DeleteOnClose);
        Guard(() =>
        {
            using var to = new FileStream(Path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite, 0);
            from.CopyTo(to);
        });
    }

    /// <summary>
    /// A simulator says nothing when it cannot write its waves. So this looks at how the file ends, and tries a write of
    /// its own to learn why. A simulator that <paramref name="mayHaveAborted"/> can leave a cut file on a sound disk.
    /// </summary>
    public void Verify(bool mayHaveAborted) => Guard(() =>
    {
        if (SpecialFile.IsAt(Path))
        {
            using var device = SpecialFile.OpenIfRead(Path);
            using var stream = device.IsInvalid ? null : new FileStream(device, FileAccess.Write, 0);
            if (stream is { CanSeek: true })
            {
                stream.WriteByte((byte)'\n');
            }

            return;
        }

        using var file = new FileStream(Path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.ReadWrite, 0);
        var isWhole = IsFst ? EndsAsFst(file) : EndsAsVcd(file);

        // A full disk cuts a file at the end of a sector, where a line may happen to end too.
        if (!isWhole || file.Length % 512 == 0)
        {
            TryToGrow(file);
        }

        if (!isWhole && !mayHaveAborted)
        {
            throw new InputException($"the waves in '{path}' are cut off. Was the disk full?");
        }
    });

    private static bool EndsAsVcd(FileStream file)
    {
        file.Position = Math.Max(0, file.Length - 1);
        return file.ReadByte() == '\n';
    }

    /// <summary>Each block has a type and its length. The last is the hierarchy, or one that wraps all the others.</summary>
    private static bool EndsAsFst(FileStream file)
    {
        var head = new byte[9];
        for (long next = 0, length; next + head.Length <= file.Length; next += 1 + length)
        {
            file.Position = next;
            file.ReadExactly(head);
            length = BinaryPrimitives.ReadInt64BigEndian(head.AsSpan(1));
            if (length < 8 || length >= file.Length - next - 1)
            {
                return length == file.Length - next - 1 && head[0] is 4 or 6 or 7 or 254;
            }
        }

        return false;
    }

    /// <summary>
    /// Writes to the end of the file and undoes that, to find out whether the disk is full. It writes more than the end of
    /// a run can have set free.
    /// </summary>
    private static void TryToGrow(FileStream file)
    {
        var length = file.Seek(0, SeekOrigin.End);
        try
        {
            file.Write(new byte[1 << 20]);
        }
        finally
        {
            file.SetLength(length);
        }
    }

    private void Guard(Action write)
    {
        try
        {
            write();
        }
        catch (Exception failure) when (FileFailure.Is(failure))
        {
            throw AtomicFile.CannotWrite(path, failure);
        }
    }
}
