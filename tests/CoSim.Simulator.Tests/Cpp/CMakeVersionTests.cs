namespace CoSim.Simulator.Tests;

internal sealed class CMakeVersionTests
{
    /// <summary>THIS stands for this release.</summary>
    [TestCase("0.1...<THIS", ExpectedResult = false)]
    [TestCase("0.1...0.1.9", ExpectedResult = false)]
    [TestCase("98...99", ExpectedResult = false)]
    [TestCase("0.1...THIS", ExpectedResult = true)]
    [TestCase("THIS...<99", ExpectedResult = true)]
    [TestCase("THIS EXACT", ExpectedResult = true)]
    public bool FindPackage_TakesOnlyAVersionInTheRange(string wanted)
    {
        using var scratch = new Scratch();
        var version = Job.Run([Repository.Cosim, "--version"]).Output.Trim();
        scratch.Write("CMakeLists.txt", $$"""
            cmake_minimum_required(VERSION 3.19)
            project(wants NONE)
            find_package(CoSim {{wanted.Replace("THIS", version)}} QUIET)
            message(STATUS "found ${CoSim_FOUND} of ${CoSim_CONSIDERED_VERSIONS}")
            """);

        var output = Programs.Shell(scratch, "cmake -B out").Exits(0).Output;

        Assert.That(output, Does.Contain($"of {version}"));
        return output.Contains("found 1");
    }
}
