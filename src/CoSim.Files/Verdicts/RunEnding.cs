namespace CoSim.Files;

/// <summary>How a run ended. If several are true of one run, the last in this list counts.</summary>
internal enum RunEnding
{
    /// <summary>A program that CoSim cannot watch ended it, such as cocotb or a user's own <c>main()</c>.</summary>
    Unknown,

    /// <summary>By <c>$finish</c>, by a harness's own call, or at the end of a capture.</summary>
    Finished,

    /// <summary>In a bare <c>vvp</c>, which does not say whether it ran out of events or gave up.</summary>
    NoFinish,

    OutOfEvents,

    /// <summary>As <c>on_violation=stop</c> asks.</summary>
    StoppedAtViolation,

    /// <summary>By <c>$fatal</c>, <c>$error</c>, <c>$stop</c>, an assertion or a harness's own word.</summary>
    BenchFailed,

    Interrupted,

    /// <summary>Bad input, a lost server or a simulator that gave up. None is a fault of the design.</summary>
    Error,
}
