namespace CoSim.Simulator.Tests;

/// <summary>The build's hash of the models' code, by which a client knows that a server has the same ones.</summary>
internal sealed class ModelHashTests
{
    [Test]
    [Category("Slow")]
    public void Hash_FollowsEveryChangeToTheSource_AndNotWhereItIs()
    {
        using var scratch = new Scratch();
        const string Copy = "cp -r --parents global.json Directory.*.props src/CoSim.Core src/CoSim.Devices \"$0\"";
        string HashIn(string folder, params string[] edited)
        {
            Directory.CreateDirectory(scratch[folder]);
            Job.Run(["sh", "-c", Copy, scratch[folder]], Repository.Root).Exits(0);
            Array.ForEach(edited, file => File.AppendAllText(scratch[$"{folder}/src/{file}"], "\n"));
            return Job.Run(
                ["dotnet", "msbuild", "src/CoSim.Devices", "-nr:false", "-t:HashModelSource", "-getProperty:ModelHash"],
                scratch[folder]).Exits(0).Output;
        }

        var hash = HashIn("here");

        Assert.That(HashIn("somewhere/else"), Is.EqualTo(hash));
        Assert.That(HashIn("core", "CoSim.Core/Outputs/Output.cs"), Is.Not.EqualTo(hash));
        Assert.That(HashIn("family", "CoSim.Devices/Vram/VideoRam.cs"), Is.Not.EqualTo(hash));
    }
}
