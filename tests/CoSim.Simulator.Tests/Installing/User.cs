namespace CoSim.Simulator.Tests.Installing;

/// <summary>
/// Someone who is not root, with an empty home and none of the test runner's variables. Under root it is <c>nobody</c>.
/// </summary>
internal sealed class User : IDisposable
{
    private const string Nobody = "65534";

    private readonly Scratch home = new();

    public User()
    {
        Directory.CreateDirectory(home["tmp"]);
        Variables["HOME"] = Home;
        Variables["TMPDIR"] = home["tmp"];
        Claim();
        Assert.That(Run("id -u").Exits(0).Output.Trim(), Is.Not.EqualTo("0"));
    }

    public string Home => home.Folder;

    public Dictionary<string, string> Variables { get; } = new()
    {
        ["PATH"] = Environment.GetEnvironmentVariable("PATH"),
        ["DOTNET_CLI_TELEMETRY_OPTOUT"] = "1",
        ["DOTNET_CLI_WORKLOAD_UPDATE_NOTIFY_DISABLE"] = "1",
        ["DOTNET_GENERATE_ASPNET_CERTIFICATE"] = "false",
        ["DOTNET_NOLOGO"] = "1",
        ["MSBUILDDISABLENODEREUSE"] = "1",
        ["NUGET_CERT_REVOCATION_MODE"] = "offline",
        ["UseSharedCompilation"] = "false",
    };

    public string this[string name] => home[name];

    public void Write(string name, string text)
    {
        home.Write(name, text);
        Claim();
    }

    /// <summary>Hands over whatever the test itself has put in the home.</summary>
    public void Claim()
    {
        if (Environment.IsPrivilegedProcess)
        {
            Job.Run(["chown", "--recursive", "--no-dereference", $"{Nobody}:{Nobody}", Home]).Exits(0);
        }
    }

    public Job Start(string script) => new(
        [
            .. Environment.IsPrivilegedProcess
                ? ["setpriv", "--reuid", Nobody, "--regid", Nobody, "--clear-groups"]
                : Array.Empty<string>(),
            "env", "--ignore-environment", .. Variables.Select(variable => $"{variable.Key}={variable.Value}"),
            "bash", "-euc", script,
        ],
        Home);

    public Outcome Run(string script)
    {
        File.Delete(home["report.json"]);
        using var job = Start(script);
        return job.Wait() with { Report = Report.Read(home["report.json"]) };
    }

    /// <summary>Runs a script that must succeed, and keeps the PATH that it leaves.</summary>
    public void Follow(string script) =>
        Variables["PATH"] = Run($"{script}\necho\necho \"$PATH\"").Exits(0).Output.TrimEnd().Split('\n')[^1];

    /// <summary>Starts the installed server, and sets <c>$server</c> to its address.</summary>
    public Job Serve(string flags = "")
    {
        var server = Start($"exec cosim serve --listen 127.0.0.1:0 --address-file address {flags}");
        server.WaitFor("listening on");
        Variables["server"] = File.ReadAllText(home["address"]).Trim();
        return server;
    }

    public void Dispose()
    {
        Job.Run(["chmod", "--recursive", "u+w", Home]);
        home.Dispose();
    }
}
