using static CoSim.Devices.Tests.Vram.VramBench;

namespace CoSim.Devices.Tests.Vram;

/// <summary>
/// Draws random legal cycles on both ports, and predicts every word with plain arrays and no notion of time.
/// </summary>
internal sealed class LegalMix
{
    private const int Rows = 4;

    private readonly VramBench b;
    private readonly Random random;
    private readonly int[][] memory;
    private readonly int half;
    private int[] serial;
    private int[] waiting;
    private int colour = 0x5A;
    private int? oldMask;
    private int pointer;
    private int? jump;
    private int stopWidth = 256;
    private int nextStopWidth = 256;
    private bool facesOut;

    public LegalMix(VramBench bench, int seed)
    {
        (b, random, half) = (bench.Fill(0, 1, 2, 3).LoadColour(colour), new(seed), bench.Columns / 2);
        var columns = Enumerable.Range(0, b.Columns);
        memory = [.. Enumerable.Range(0, Rows).Select(row => columns.Select(column => Pattern(row, column)).ToArray())];
        ReadTransfer(0, 0);
    }

    public void Step()
    {
        var (row, column, data) = (random.Next(Rows), random.Next(b.Columns), random.Next(256));
        Action[] cycles =
        [
            () => Paint(row, column, data, Mask()).Write(data, column, row),
            () => b.ExpectRead(memory[row][column], column, row),
            () => ReadModifyWrite(row, column, data),
            () => b.LoadColour(colour = data),
            () => Flash(row),
            () => Refresh(data),
            () => ReadTransfer(row, column),
            () => WriteTransfer(row, column),
            () => SideTransfer(row, column),
            () => SideTransfer(row, column),
            () => ClockBesideARefresh(random.Next(150)),
            () => ClockBesideARefresh(random.Next(150)),

            // Only the KM428C258 has these two.
            () => b.LoadMask((oldMask = data).Value),
            () => BlockWrite(row, column, data),
        ];
        cycles[random.Next(cycles.Length - (b.IsKm ? 0 : 2))]();
    }

    public void ExpectMemory()
    {
        b.Next();
        for (var address = 0; address < Rows * b.Columns; address++)
        {
            b.ExpectStored(memory[address / b.Columns][address % b.Columns], address % b.Columns, address / b.Columns);
        }
    }

    /// <summary>Draws a mask at RAS fall, or perhaps none, and returns the planes that the cycle will write.</summary>
    private int Mask(bool isNeeded = false)
    {
        if (!isNeeded && random.Next(2) == 0)
        {
            return 0xFF;
        }

        var mask = random.Next(256);
        b.Mask(mask);
        return oldMask ?? mask;
    }

    private VramBench Paint(int row, int column, int data, int planes)
    {
        memory[row][column] = (memory[row][column] & ~planes) | (data & planes);
        return b;
    }

    private void Paint(int row, int first, int count, Func<int, int> data, int planes)
    {
        for (var column = first; column < first + count; column++)
        {
            Paint(row, column, data(column), planes);
        }
    }

    private void ReadModifyWrite(int row, int column, int data)
    {
        var planes = Mask();
        b.Ras(row: row).Cas(column: column).Oe(up: 400).Dq(data, 450).We(500).Expect(400, "dq", memory[row][column]).Next();
        Paint(row, column, data, planes);
    }

    private void Flash(int row)
    {
        Paint(row, 0, b.Columns, _ => colour, Mask(isNeeded: true));
        b.Dsf().Ras(row: row).Next();
    }

    private void BlockWrite(int row, int column, int enables)
    {
        var planes = Mask();
        for (var i = 0; i < 4; i++)
        {
            var nibbles = ((enables >> i & 1) * 0x0F) | ((enables >> (4 + i) & 1) * 0xF0);
            Paint(row, (column & ~3) + i, colour, planes & nibbles);
        }

        b.High("dsf", 100, 600).Write(enables, column, row);
    }

    private void Refresh(int choice)
    {
        if (b.IsKm && choice % 2 == 0)
        {
            b.SetStops((nextStopWidth = 16 << (choice % 5)) - 16);
            return;
        }

        (oldMask, stopWidth, nextStopWidth) = (null, 256, 256);
        b.Cbr().Next();
    }

    private void ReadTransfer(int row, int tap)
    {
        (serial, pointer, jump, facesOut) = ([.. memory[row]], tap, null, true);
        b.Transfer(tap, row);
    }

    private void WriteTransfer(int row, int tap)
    {
        var planes = Mask(isNeeded: true);
        Paint(row, 0, b.Columns, column => serial[column], b.IsKm ? planes : 0xFF);
        (pointer, jump, facesOut) = (tap, null, false);
        b.Transfer(tap, row);
    }

    /// <summary>A split transfer in the port's direction, or a special read transfer if one would be accepted.</summary>
    private void SideTransfer(int row, int tap)
    {
        var first = pointer < half ? half : 0;
        if (b.IsKm && facesOut)
        {
            Array.Copy(memory[row], first, serial, first, half);
        }
        else if (b.IsKm)
        {
            Paint(row, first, half, column => serial[column], Mask(isNeeded: true));
        }
        else if (!facesOut || jump is not null)
        {
            return;
        }

        (waiting, jump, stopWidth) =
            (b.IsKm ? serial : [.. memory[row]], b.IsKm ? first + (tap % half) : tap, nextStopWidth);
        b.Dsf().Transfer(tap, row);
    }

    private void ClockBesideARefresh(int count)
    {
        var end = b.Ras().Origin + 1500;
        for (var i = 0; i < count; i++)
        {
            _ = facesOut ? b.ExpectSerial(serial[pointer]) : b.ShiftIn(serial[pointer] = random.Next(256));
            pointer = (pointer + 1) % b.Columns;
            if (jump is { } tap && pointer % stopWidth == 0)
            {
                (serial, pointer, jump) = (waiting, tap, null);
            }
        }

        b.Next(Math.Max(end - b.Origin, 200));
    }
}
