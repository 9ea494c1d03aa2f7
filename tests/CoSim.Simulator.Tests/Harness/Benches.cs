namespace CoSim.Simulator.Tests;

/// <summary>The benches that several fixtures share.</summary>
internal static class Benches
{
    public static string Cycles => $"-I{Repository.File("tests/data/bench")}";

    public static Bench OneChip(Sim sim, Via via = Via.InProcess) => new(sim, Cycles, "one_chip.v") { Via = via };

    public static Bench Board(Sim sim, Via via = Via.InProcess) => new(sim, Cycles, "board.v") { Via = via };

    public static Bench Endings(Sim sim) => new(sim, Cycles, "--top", "tb", "endings.v");

    public static Outcome Case(this Bench bench, string scenario) => bench.Run($"+case={scenario}");
}
