using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using CoSim.Core;

namespace CoSim.Client.Tests;

/// <summary>Plugins in a real server, and the commands that describe their parts.</summary>
[Parallelizable(ParallelScope.Children)]
internal sealed class PluginTests
{
    private static Server Server => PluginServer.Shared;

    [TestCase("null", "Plugin.Parts is null")]
    [TestCase("getter throws", "InvalidOperationException at Flaws.cs:", ": no licence for this")]
    [TestCase("constructor throws", "'fuse' cannot be created: InvalidOperationException at Flaws.cs:", ": on fire")]
    [TestCase("unlisted rule", "does not list the rule 'unknown-input'")]
    [TestCase("input as output", "blow is no output")]
    [TestCase("taken name", "CoSim itself already has a part named 'ks7308'")]
    [TestCase("65 wires", "65 wires")]
    [TestCase("inout", "'fuse' is malformed: dq is an inout pin")]
    public void FlawedPart_GetsOneLine(string flaw, params string[] cause) =>
        Job.Run(Serve(PluginServer.Dll), null, $"{Plugin.FlawVariable}={flaw}")
            .IsRefused([PluginServer.Dll, .. cause]);

    [TestCase("absent.dll", "no such file")]
    [TestCase(".", "folder")]
    [TestCase("CoSim.Client.Tests.deps.json", "no .NET assembly")]
    [TestCase("CsCheck.dll", "no parts")]
    [TestCase("/dev/null", "a pipe or a device")]
    [TestCase("", "name is empty")]
    public void WrongFile_GetsOneLine(string file, string cause) =>
        Job.Run(Serve(file), AppContext.BaseDirectory).IsRefused($"'{file}'", cause);

    [Test]
    public void TwoPluginsWithOneName_AreRefused()
    {
        using var scratch = new Scratch();

        Job.Run(Serve(PluginServer.Dll, Plugin.CopyTo(scratch))).IsRefused("already has a part named");
    }

    [TestCase(0, "no .NET assembly")]
    [TestCase(1, "limit of 256 MB")]
    public void HugeFile_IsRefusedUnread(int bytesPastTheLimit, string cause)
    {
        using var scratch = new Scratch();
        Job.Run(["truncate", "--size", $"{(256 << 20) + bytesPastTheLimit}", scratch["huge.dll"]]).Exits(0);

        Job.Run(Serve(scratch["huge.dll"])).IsRefused(cause);
    }

    [Test]
    public void MissingDependency_IsNamed()
    {
        using var scratch = new Scratch();
        File.Copy(PluginServer.Dll, scratch["alone.dll"]);

        Job.Run(Serve(scratch["alone.dll"])).IsRefused("needs the assembly CsCheck", "EnableDynamicLoading");
    }

    [Test]
    public void PluginForANewerCoSim_IsRefused()
    {
        using var scratch = new Scratch();
        var image = File.ReadAllBytes(PluginServer.Dll);
        using var file = new PEReader(new MemoryStream(image));
        var tables = file.GetMetadataReader();
        var row = tables.AssemblyReferences.Index()
            .Single(one => tables.GetString(tables.GetAssemblyReference(one.Item).Name) == "CoSim.Core").Index;

        // A reference starts with its major version.
        image[file.PEHeaders.MetadataStartOffset + tables.GetTableMetadataOffset(TableIndex.AssemblyRef)
            + row * tables.GetTableRowSize(TableIndex.AssemblyRef)] = 99;
        File.WriteAllBytes(scratch["newer.dll"], image);

        Job.Run(Serve(scratch["newer.dll"])).IsRefused("built for CoSim 99.", "Update CoSim");
    }

    [Test]
    public void ModelThatThrows_EndsOnlyItsOwnSimulation()
    {
        using var blown = new Chip("fuse", PluginServer.Setup(Where.Server)).Set("blow", 0);
        using var other = new Chip("fuse", PluginServer.Setup(Where.Server)).Set("blow", 0).At(1);
        blown.At(1).Set("blow", 1);

        Assert.That(() => blown.At(2), Throws.TypeOf<ChipException>().With.Message.Match(
            @"ended the run at simulated time 1 ns: a model failed: \w+Exception at Plugin\.cs:\d+: the fuse blew"));
        Assert.That(blown.End, Throws.InvalidOperationException.With.Message.Contains("an earlier call failed"));
        Assert.That(other.At(2).Peek(0), Is.EqualTo(new Word(9)));
        Assert.That(other.End().Violations, Is.Empty);
    }

    [Test]
    public void PluginThatIsOverwrittenWhileItIsServed_GoesOnAsItWas()
    {
        using var scratch = new Scratch();
        using var server = PluginServer.Start(Plugin.CopyTo(scratch));

        Array.ForEach(Directory.GetFiles(scratch.Folder), file => Job.Run(["cp", "/dev/null", file]).Exits(0));

        using var chip = new Chip("fuse", new() { Server = server.Address, Token = PluginServer.Token }).Set("blow", 0);
        Assert.That(chip.At(1).Peek(0), Is.EqualTo(new Word(9)));
        Assert.That(
            () => chip.Set("blow", 1).At(2), Throws.TypeOf<ChipException>().With.Message.Contains("in Fuse.Step: the fuse"));
    }

    [Test]
    public void KilledServer_IsNamed()
    {
        using var server = PluginServer.Start(PluginServer.Dll);
        using var chip = new Chip("fuse", new() { Server = server.Address, Token = PluginServer.Token });
        server.Job.Send(Signal.Kill);
        server.Job.Wait();

        Assert.That(() => chip.Peek(0), Throws.TypeOf<ChipException>().With.Message.Contains(server.Address));
        server.Ask("parts").IsRefused("cannot use the server", server.Address);
    }

    [Test]
    public void Describing_NeedsTheToken()
    {
        Job.Run([Repository.Cosim, "shim", "sram", "--server", Server.Address]).IsRefused("COSIM_TOKEN");
        Job.Run([Repository.Cosim, "parts", "--server", Server.Address], null, "COSIM_TOKEN=other").IsRefused("COSIM_TOKEN");
    }

    [Test]
    public void ServerVariable_IsAskedOnlyAboutAPluginsPart([Values("shim", "parts")] string command)
    {
        Outcome Describe(string part, string token) =>
            Job.Run([Repository.Cosim, command, part], null, $"COSIM_SERVER={Server.Address}", $"COSIM_TOKEN={token}");

        Assert.That(Describe("sram", PluginServer.Token).Exits(0).Output, Is.EqualTo(Server.Ask(command, "sram").Output));
        Describe("KS7308", "wrong").Exits(0);
    }

    [Test]
    public void OwnParts_ReadTheSameThroughAServer(
        [Values("shim", "parts")] string command, [Values("km428c258", "hm538123", "ks7308")] string part) =>
        Assert.That(
            Server.Ask(command, part).Exits(0).Output, Is.EqualTo(Job.Run([Repository.Cosim, command, part]).Output));

    [Test]
    public void ModuleFromBeforeThePinsChanged_IsRefused()
    {
        using var scratch = new Scratch();
        var stale = Server.Ask("shim", "fuse").Exits(0).Output.Replace("PART = \"fuse\"", "PART = \"sram\"");

        Server.Ask("run", scratch.Write("fuse.v", stale)).IsRefused("a sram has 26", "cosim shim");
    }

    /// <summary>The bench's times are those of grade 55.</summary>
    [Test]
    public void Sweep_TriesEachGradeOfAPluginsPart()
    {
        using var scratch = new Scratch();
        var module = scratch.Write("sram.v", Server.Ask("shim", "sram").Exits(0).Output);

        var output = Server.Ask("run", "--sweep", Repository.File("hdl/examples/sram/sram_tb.v"), module).Exits(0).Output;

        Assert.That(output, Does.Match(@"sram +\| 55 +\| pass").And.Match(@"sram +\| 70 +\| fail +\| .*tWC"));
        Assert.That(output, Does.Contain("the slowest grade that passes is 55"));
    }

    [Test]
    public void Descriptions_StayText_AndThePartNeedsItsPlugin()
    {
        using var scratch = new Scratch();
        var text = Server.Ask("shim", "awkward").Exits(0).Output;
        var module = scratch.Write("awkward.v", text);
        var bench = scratch.Write("tb.v", """
            module tb;
              reg [3:0] word;
              awkward chip (.address(4'd0), .data(), .mask(1'b0), .result(), .findings(1'b0));
              initial begin chip.peek(0, word); $display("word %0d", word); end
            endmodule
            """);

        Assert.That(text, Does.Contain("// one endmodule `undefined  [2J\n"));
        Assert.That(Server.Ask("run", bench, module).Exits(0).Output, Does.Contain("word 9"));
        Job.Run(["verilator", "--lint-only", "--timing", module]).Exits(0);
        Job.Run([Repository.Cosim, "run", bench, module]).IsRefused("'awkward'", "COSIM_PLUGINS", "COSIM_SERVER");
        Job.Run([Repository.Cosim, "shim", "awkward"]).IsRefused("cosim serve --plugin", "--server");
    }

    private static string[] Serve(params string[] plugins) =>
        [Repository.Cosim, "serve", "--listen", "127.0.0.1:0", .. plugins.SelectMany(dll => new[] { "--plugin", dll })];
}
