using System.Globalization;

namespace MetaFFI.Idl.Dotnet.Tests.Calls;

/// <summary>Each runs in a C host of its own, where the plugin starts .NET.</summary>
public sealed class ProcessTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    private static string Fixture => Places.Fixture("Calls");

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("ThrowOnThePool")]
    [InlineData("ThrowOnAThread")]
    public void An_unhandled_exception_in_the_background_is_reported_and_the_host_goes_on(string scene)
    {
        Command host = Play(scene).Succeeded();
        host.Output.Should().Be("5\n");
        host.Errors.Should().Match("xllr.dotnet: unhandled exception*thrown in the background*");
    }

    [Fact]
    public void Background_threads_neither_hang_nor_crash_the_exit() => Play("exit").Succeeded().Output.Should().Be("5\n");

    [Fact]
    public void Exit_handlers_run_once_and_with_a_time_limit()
    {
        Play("FlushAtExit").Succeeded().Errors.Should().Be("flushed\n");
        Play("HangAtExit").Succeeded().Errors.Should().Contain("a ProcessExit handler is still running");
        Play("FlushAndExit").Should().BeEquivalentTo(new { ExitCode = 3, Errors = "flushed\n" });
    }

    [NeedsFact("python3")]
    public void A_python_that_is_loaded_after_dotnet_is_found()
    {
        const string Ask = "import sysconfig as s, sys; print(s.get_config_var('LIBDIR') + '/libpython' + s.get_config_var('LDVERSION') + '.so.1.0', sys.prefix)";
        string[] python = Command.Run("python3", ["-c", Ask]).Succeeded().Output.Split();
        string[] script = [Path.Join(Places.Root, "tests/Host/python_threads.py"), Fixture];
        string[] stubs = [Path.Join(Places.Root, "tests/Host/python_stubs.py"), Places.Artifact("host/xllr"), Places.RuntimePlugin, Places.CommandLine];
        Command.Run(Places.Artifact("host/late_python"), [Places.RuntimePlugin, python[0], "-B", .. stubs, .. script], _folder.Path, ("PYTHONHOME", python[1]))
            .Succeeded().Output.Should().Be("True\n42\nTrue\nAda: 5\n");
    }

    [Fact]
    public void Ctrl_c_stays_the_hosts()
    {
        Play("handled-interrupt").Succeeded().Output.Should().Be("the host's handler got signal 2\n5\n");
        Play("interrupt").ExitCode.Should().Be(128 + 2);
    }

    [Fact]
    public void A_call_in_a_forked_child_is_an_error_and_the_parent_is_unharmed() =>
        Play("fork").Succeeded().Output.Should().Match("*forked child*spawn*\nthe child ended with 0\n5\n");

    [Fact]
    public void A_null_reference_is_an_error_and_no_crash() =>
        Call(Fixture, "class=Calls.Process,callable=FollowNull").Errors.Should().StartWith("System.NullReferenceException");

    /// <summary>One string of 150 bytes lost in each round would add 30 MB.</summary>
    [NeedsFact("/proc/self/statm")]
    public void Eight_threads_make_a_million_calls_and_memory_stays_flat()
    {
        long[] kilobytes = [.. Play("threads", ("DOTNET_GCgen0size", "400000")).Succeeded().Output.Split('\n')[..2].Select(line => long.Parse(line, CultureInfo.InvariantCulture))];
        (kilobytes[1] - kilobytes[0]).Should().BeLessThan(10_000);
    }

    [Fact]
    public void The_base_directory_is_the_first_modules_folder() =>
        Call(Fixture, "class=Calls.Process,callable=BaseDirectory").Succeeded().Output.Should().Be(AppContext.BaseDirectory + "\n");

    [NeedsFact("/proc/self/statm")]
    public void A_machine_without_icu_works_with_a_note()
    {
        Command host = CallWith(("LD_PRELOAD", Places.Artifact("host/no_icu")), "InFrench").Succeeded();
        host.Output.Should().Be("1.5\n");
        host.Errors.Should().StartWith("xllr.dotnet: ICU is not installed");
        CallWith(("LD_PRELOAD", null), "InFrench").Output.Should().Be("1,5\n");
    }

    [Fact]
    public void Without_dotnet_the_error_says_what_to_install() =>
        CallWith(("DOTNET_ROOT", _folder.Path), "Setting").Errors.Should().Match($".NET was not found*{_folder.Path}*Install the .NET 10 runtime*");

    [Fact]
    public void A_runtimeconfig_of_the_users_replaces_ours()
    {
        const string Variable = "METAFFI_DOTNET_RUNTIMECONFIG";
        string config = _folder.Write("own.json", """
            {"runtimeOptions": {"framework": {"name": "Microsoft.NETCore.App", "version": "10.0.0"}, "configProperties": {"Calls.Setting": "mine"}}}
            """);
        CallWith((Variable, config), "Setting").Succeeded().Output.Should().Be("mine\n");
        CallWith((Variable, _folder["gone.json"]), "Setting").Errors.Should().Contain("gone.json").And.Contain(Variable);
    }

    [NeedsFact("python3")]
    public void Pythons_threads_run_during_a_call_and_its_functions_are_called_from_any_thread() =>
        PythonHost.WithStandIn(Path.Join(Places.Root, "tests/Host/python_threads.py"), _folder.Path, Fixture).Succeeded().Output.Should().Be("True\n42\nTrue\nAda: 5\n");

    internal static Command Call(params string[] arguments) => Command.Run(Places.Artifact("host/call"), [Places.RuntimePlugin, .. arguments]);

    private static Command CallWith((string, string?) variable, string member) => Command.Run(
        Places.Artifact("host/call"), [Places.RuntimePlugin, Fixture, $"class=Calls.Process,callable={member}"], null,
        ("DOTNET_ROOT_X64", null), ("DOTNET_ROOT_ARM64", null), variable);

    private static Command Play(string scene, params (string, string?)[] environment) =>
        Command.Run(Places.Artifact("host/process"), [Places.RuntimePlugin, Fixture, scene], null, environment);
}
