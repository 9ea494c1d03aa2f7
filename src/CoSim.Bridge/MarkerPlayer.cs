using System.Runtime.CompilerServices;
using System.Text;
using CoSim.Core;

namespace CoSim.Bridge;

/// <summary>The values of a module's marker signals. It is <c>cosim_markers</c> in C.</summary>
internal struct MarkerSignals
{
    public CycleName Cycle;
    public uint Violation;
    public uint Violations;

    /// <summary>ASCII as Verilog packs it, with the last letter in the lowest byte.</summary>
    [InlineArray(Length)]
    public struct CycleName
    {
        public const int Length = 32;

        private byte last;
    }
}

/// <summary>Turns one chip's <see cref="Marker"/> into signals.</summary>
internal sealed class MarkerPlayer
{
    /// <summary>Shown in place of a cycle, so that a user who looks for one learns of the option.</summary>
    private static readonly Marker Off = new($"{CommonOptions.Markers.Name}=off", 0);

    /// <summary>The least time that the marker of a violation stays high, so that it shows beside a cycle.</summary>
    private static readonly Time Pulse = Time.Ns(10);

    private long violations;
    private Time highUntil;

    /// <summary>Returns whether the chip has markers. If not, the signals never change.</summary>
    public bool Play(ISession session, int chip, Time now, out MarkerSignals signals)
    {
        var isOn = session.Instances[chip].HasMarkers;
        var marker = isOn ? session.Marker(chip) : Off;
        if (marker.Violations > violations)
        {
            (violations, highUntil) = (marker.Violations, now + Pulse);
        }

        signals = new() { Violation = now < highUntil ? 1u : 0, Violations = Backdoor.Count(violations).Value };
        Span<byte> letters = signals.Cycle;
        letters[..Encoding.ASCII.GetBytes(marker.Cycle.AsSpan(0, Math.Min(marker.Cycle.Length, letters.Length)), letters)]
            .Reverse();
        return isOn;
    }
}
