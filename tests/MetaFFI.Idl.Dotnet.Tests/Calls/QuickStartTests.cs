using System.Net;
using System.Net.Sockets;
using MetaFFI.Idl.Dotnet.Tests.Package;

namespace MetaFFI.Idl.Dotnet.Tests.Calls;

/// <summary>Each script of tests/QuickStarts/python prints what the same steps print in C#.</summary>
public sealed class QuickStartTests : IDisposable
{
    private readonly HttpListener _server = new();
    private readonly string _address;

    public QuickStartTests()
    {
        using (var free = new TcpListener(IPAddress.Loopback, 0))
        {
            free.Start();
            _address = $"http://{free.LocalEndpoint}/";
        }

        _server.Prefixes.Add(_address);
        _server.Start();
        _ = Task.Run(Serve);
    }

    public static TheoryData<string> Names =>
        new([.. Directory.GetFiles(PythonHost.QuickStarts, "*.py").Select(file => Path.GetFileNameWithoutExtension(file)).Except(["bind"])]);

    public static TheoryData<string> NamesForThePackage =>
        new([.. Directory.GetFiles(Wheel.QuickStarts, "*.py").Select(file => Path.GetFileNameWithoutExtension(file))]);

    public void Dispose() => _server.Close();

    [Theory]
    [MemberData(nameof(NamesForThePackage))]
    public void A_quick_start_works_through_the_package(string name) =>
        ShouldMatchCSharp(name, (_, folder, address) => Wheel.Run([Path.Join(Wheel.QuickStarts, name + ".py"), address], folder));

    [Fact]
    public void There_are_twelve() => Names.Count.Should().Be(12);

    [Theory]
    [MemberData(nameof(Names))]
    public void A_quick_start_works_through_the_plugins_exports(string name) => ShouldMatchCSharp(name, PythonHost.WithStandIn);

    [NeedsFact("$" + PythonHost.RealHomeVariable)]
    public void Every_quick_start_works_through_the_real_metaffi()
    {
        foreach (string name in Names)
        {
            ShouldMatchCSharp(name, PythonHost.WithMetaFFI);
        }
    }

    [NeedsFact("$" + PythonHost.RealHomeVariable)]
    public void The_python_example_of_the_docs_works_through_the_real_metaffi()
    {
        using var folder = new ScratchFolder();
        string page = File.ReadAllText(Path.Join(Places.Root, "docs/getting-started.md"));
        string Block(string language) => page.Split($"```{language}\n")[1].Split("```")[0];
        string script = folder.Write("first.sh", $"set -e\n{{\n{Block("sh")}}} >&2\npython3 - <<'END'\n{Block("python")}END\n");
        PythonHost.WithMetaFFI(script, folder.Path, "", "bash").Succeeded().Output.Should().Be("Zoë 😀\ntea\nmilk\n");
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void Bind_shows_why_the_generator_wrote_nothing_each_time(int exitCode)
    {
        using var folder = new ScratchFolder();
        Command.Run("chmod", ["+x", folder.Write("metaffi", $"#!/bin/sh\necho the cause >&2\nexit {exitCode}\n")]).Succeeded();
        (string, string?)[] environment = [("PATH", $"{folder.Path}:{Environment.GetEnvironmentVariable("PATH")}"), ("PYTHONPATH", PythonHost.QuickStarts)];
        Enumerable.Range(0, 2).Select(_ => Command.Run("python3", ["-Bc", "from bind import bind; bind('A')"], folder.Path, environment))
            .Should().OnlyContain(run => run.ExitCode == 1 && run.Errors.Contains("no stubs for A:\nthe cause"));
    }

    [NeedsFact("$" + PythonHost.RealHomeVariable)]
    public void Threads_and_callbacks_work_through_the_real_metaffi()
    {
        using var folder = new ScratchFolder();
        PythonHost.WithMetaFFI(Path.Join(Places.Root, "tests/Host/python_threads.py"), folder.Path, Places.Fixture("Calls"))
            .Succeeded().Output.Should().Be("True\n42\nTrue\nAda: 5\n");
    }

    [NeedsFact("$" + PythonHost.RealHomeVariable)]
    public void Objects_pass_between_the_package_and_the_real_metaffi_whichever_starts_first()
    {
        foreach (string first in new[] { "package", "stubs" })
        {
            using var folder = new ScratchFolder();
            PythonHost.WithMetaFFI(Path.Join(Places.Root, "tests/Python/both_fronts.py"), folder.Path, first, Wheel.Python)
                .Succeeded().Output.Should().Be("3 7 True\n");
        }
    }

    [Fact]
    public void Objects_pass_between_the_package_and_a_second_copy_of_the_plugin()
    {
        foreach (string first in new[] { "package", "stubs" })
        {
            using var folder = new ScratchFolder();
            PythonHost.WithStandIn(Path.Join(Places.Root, "tests/Python/both_fronts.py"), folder.Path, first, Wheel.Python)
                .Succeeded().Output.Should().Be("3 7 True\n");
        }
    }

    private void ShouldMatchCSharp(string name, Func<string, string, string, Command> run)
    {
        using ScratchFolder ours = new(), theirs = new();
        string judge = ((IEnumerable<string>)Names).Contains(name) ? "QuickStarts" : "PackageQuickStarts";
        string expected = Command.Run("dotnet", [Places.Artifact($"bin/{judge}/release/{judge}.dll"), name, _address], theirs.Path).Succeeded().Output;
        run(Path.Join(PythonHost.QuickStarts, name + ".py"), ours.Path, _address).Succeeded().Output.Should().NotBeEmpty().And.Be(expected);
    }

    /// <summary>Answers a post with its own body, and all else with a greeting.</summary>
    private async Task Serve()
    {
        while (_server.IsListening)
        {
            HttpListenerContext exchange = await _server.GetContextAsync();
            await (exchange.Request.HasEntityBody ? exchange.Request.InputStream : new MemoryStream("hello"u8.ToArray())).CopyToAsync(exchange.Response.OutputStream);
            exchange.Response.Close();
        }
    }
}
