using System.Text;
using System.Text.Json;
using MetaFFI.Idl.Dotnet.Tests.Inputs;

namespace MetaFFI.Idl.Dotnet.Tests.Native;

/// <summary>The published library, through its C functions.</summary>
public sealed class PluginTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly PluginProcess _plugin = new();

    public void Dispose()
    {
        _plugin.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public void It_gives_the_bytes_of_the_managed_library_with_the_options_of_each_call()
    {
        foreach (string options in (string[])["", "layout=flat", "docs=false,inherited=true"])
        {
            foreach (string sample in (string[])["CSharp", "Hostile", "Newtonsoft"])
            {
                _plugin.Call(Samples.PathOf(sample), options: options).Json.SequenceEqual(Extract.Sample(sample, options).Bytes).Should().BeTrue("for {0} with '{1}'", sample, options);
            }
        }

        _plugin.Call(Places.Newtonsoft, options: "layout=round").Error.Should().StartWith("METAFFI_IDL_DOTNET_OPTIONS: unknown value 'round'");
    }

    [Fact]
    public void Every_file_of_the_installed_frameworks_goes_through()
    {
        string[] files = Directory.GetFiles(Path.Join(Places.DotnetRoot, "shared"), "*.dll", SearchOption.AllDirectories);
        files.Should().HaveCountGreaterThan(150);
        foreach (string file in files)
        {
            PluginAnswer answer = _plugin.Call(file);
            answer.Error.Should().BeEmpty();
            using var json = JsonDocument.Parse(answer.Json);
            json.RootElement.GetProperty("modules")[0].GetProperty("tags").GetProperty("assembly").GetString().Should().Be(Path.GetFileNameWithoutExtension(file));
        }
    }

    [Fact]
    public void Packages_names_and_legacy_code_pages_work_in_native_code()
    {
        string package = Places.Nupkg("newtonsoft.json", "13.0.3");
        string expected = Extract.Sample("Newtonsoft").ClassesText();
        new[] { _plugin.Call(package), _plugin.Call("given.nupkg", File.ReadAllBytes(package)), _plugin.Call("newtonsoft.json@13.0.3") }
            .Select(answer => IdlJson.Parse(answer.Json).ClassesText() == expected).Should().Equal(true, true, true);

        _folder.Write("Ü 数.xml", CodePagesEncodingProvider.Instance.GetEncoding("shift_jis")!
            .GetBytes("<?xml version=\"1.0\" encoding=\"Shift_JIS\"?><doc><member name=\"T:Fixtures.Dependency.Size\"><summary>大きさ</summary></member></doc>"));
        IdlJson.Parse(_plugin.Call(_folder.Copy(Places.Fixture("Dependency"), "Ü 数.dll")).Json)["Size"].Comment.Should().Be("大きさ");
        _plugin.Call(Path.Join(Places.Packages, "humanizer.core.fr/3.0.10/lib/net8.0/fr/Humanizer.resources.dll")).Error.Should().BeEmpty();
    }

    [Fact]
    public void A_bad_file_gets_an_error_that_names_the_path_and_the_cause()
    {
        Command.Run("mkfifo", [_folder["fifo.dll"]]).Succeeded();
        using (FileStream sparse = File.Create(_folder["huge.dll"]))
        {
            sparse.SetLength(3L << 30);
        }

        (string Path, string Cause)[] cases =
        [
            (_folder["missing.dll"], "no such file"),
            (_folder.Write("empty.dll", ""), "empty"),
            (_folder.Write("cut.dll", File.ReadAllBytes(Places.Newtonsoft)[..100_000]), "truncated"),
            (_folder.Write("native.dll", FileTests.NativeWindowsLibrary), "native"),
            (_folder["fifo.dll"], "not a regular file"),
            ("/dev/zero", "not a regular file"),
            ("/dev/null", "not a regular file"),
            (_folder["huge.dll"], "the file's size exceeds the limit of 1,073,741,824 bytes"),
        ];
        cases.Should().AllSatisfy(each => _plugin.Call(each.Path).Error.Should().StartWith(each.Path + ": ").And.Contain(each.Cause));
    }

    [Fact]
    public void A_fifo_in_place_of_the_docs_or_a_dependency_does_not_block()
    {
        Command.Run("mkfifo", [_folder["Fixtures.CSharp.xml"], _folder["Fixtures.Dependency.dll"], _folder["Fixtures.CSharp.deps.json"]]).Succeeded();
        Dictionary<string, string> tags = IdlJson.Parse(_plugin.Call(_folder.Copy(Places.Fixture("CSharp"))).Json).Module.Tags;
        (tags["unresolved"], tags["warnings"].Split('\n').Length).Should().Be(("Fixtures.Dependency", 2));
    }

    [NeedsFact("setpriv")]
    public void An_unreadable_file_is_named()
    {
        // Root reads anything, unless it gives that power up.
        string path = _folder.Copy(Places.Newtonsoft);
        _folder.Copy(Places.Plugin);
        Command.Run("chmod", ["000", path]).Succeeded();
        string[] drop = Environment.IsPrivilegedProcess ? ["--bounding-set=-dac_override,-dac_read_search"] : [];
        Command.Run("setpriv", [.. drop, Places.Artifact("host/host"), path], null, ("METAFFI_HOME", _folder.Path)).Errors.Should().Be($"{path}: cannot be read: permission denied\n");
    }

    [Fact]
    public async Task A_file_that_is_rewritten_all_the_while_gives_its_idl_or_an_error()
    {
        byte[] sound = File.ReadAllBytes(Places.Newtonsoft);
        string path = _folder.Write("busy.dll", sound);
        byte[] expected = _plugin.Call(path).Json;
        using var stop = new CancellationTokenSource();
        Task build = Task.Factory.StartNew(
            () =>
            {
                while (!stop.IsCancellationRequested)
                {
                    File.WriteAllBytes(path, sound);
                    Thread.Yield();
                }
            },
            TaskCreationOptions.LongRunning);
        PluginAnswer[] answers = [.. Enumerable.Range(0, 100).Select(_ => _plugin.Call(path))];
        await stop.CancelAsync();
        await build;

        answers.Should().OnlyContain(answer => answer.Json.SequenceEqual(expected) || (answer.Error.StartsWith(path, StringComparison.Ordinal) && !answer.Error.Contains("internal error")));
    }

    [Theory]
    [InlineData("metaffi", "", true)]
    [InlineData("metaffi", "docs=false", true)]
    [InlineData("metaffi", "layout=classes", false)]
    [InlineData("metaffi", "host=go", false)]
    [InlineData("other", "", false)]
    public void Only_metaffis_own_command_with_no_layout_or_host_is_told_what_to_use(string program, string options, bool isTold)
    {
        _folder.Copy(Places.Plugin);
        File.Copy(Places.Artifact("host/host"), _folder[program]);
        string input = Places.Fixture("CSharp");
        Command run = Command.Run(_folder[program], [input], null, ("METAFFI_HOME", _folder.Path), (ExtractionOptions.EnvironmentVariable, options));
        run.Succeeded().Bytes.Should().Equal(Extract.Sample("CSharp", options).Bytes);
        run.Errors.Split('\n', StringSplitOptions.RemoveEmptyEntries).Should().HaveCount(isTold ? 1 : 0).And
            .NotContain(line => !line.EndsWith($"OPTIONS=host=python3 metaffi -c --idl-plugin dotnet --idl \"{input}\" -h python3"));
    }

    [Fact]
    public void It_works_with_no_dotnet_and_needs_only_libc_and_libm()
    {
        _folder.Copy(Places.Plugin);
        Command run = Command.Run("env", ["-i", $"METAFFI_HOME={_folder.Path}", $"DOTNET_ROOT={_folder.Path}", $"HOME={_folder.Path}", "LD_DEBUG=files", Places.Artifact("host/host"), Places.Nupkg("newtonsoft.json", "13.0.3")]).Succeeded();

        IdlJson idl = IdlJson.Parse(run.Bytes);
        idl.Module.Tags["unresolved"].Should().Contain("System.Runtime");
        idl.Classes.Should().HaveSameCount(Extract.Sample("Newtonsoft").Classes);
        run.Errors.Split('\n').Where(line => line.Contains("file=", StringComparison.Ordinal)).Select(line => Path.GetFileName(line.Split("file=")[1].Split(' ')[0]))
            .Where(name => !name.StartsWith("ld-linux", StringComparison.Ordinal) && name is not ("libdl.so.2" or "libpthread.so.0"))
            .Distinct().Should().BeEquivalentTo("libc.so.6", "libm.so.6", "metaffi.idl.dll.so");
    }
}
