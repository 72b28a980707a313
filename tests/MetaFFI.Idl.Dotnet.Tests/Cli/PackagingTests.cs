using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using PublicApiGenerator;

namespace MetaFFI.Idl.Dotnet.Tests.Cli;

public sealed class PackagingTests : IDisposable
{
    private static readonly string Version = typeof(IdlExtractor).Assembly.GetName().Version!.ToString(3);

    private readonly ScratchFolder _folder = new();

    private static string Packages => Places.Artifact("packages");

    private static string Installer => Directory.GetFiles(Packages, $"metaffi-idl-dotnet-{Version}-*.sh").Single(file => file.Contains("x86_64") == (RuntimeInformation.OSArchitecture == Architecture.X64));

    private string Home => _folder["a home"];

    private string Installed => Path.Join(Home, "dotnet");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_public_api_is_the_approved_one() => typeof(IdlExtractor).Assembly.GeneratePublicApi(new ApiGeneratorOptions { IncludeAssemblyAttributes = false }).Trim()
        .Should().Be(File.ReadAllText(Path.Join(Places.Root, "tests/MetaFFI.Idl.Dotnet.Tests/Cli/PublicApi.approved.txt")).Trim(), "released members must stay; add new ones to the file");

    [Fact]
    public void The_installer_installs_what_its_manifest_lists_and_all_of_it_works()
    {
        Install().Succeeded();
        JsonNode manifest = JsonNode.Parse(File.ReadAllText(Path.Join(Installed, "plugin_manifest.json")))!;
        ((string?)manifest["name"], (string?)manifest["version"]).Should().Be(("dotnet", Version));
        Directory.GetFileSystemEntries(Home).Should().Equal(Installed);
        Directory.GetFiles(Installed).Select(Path.GetFileName).Should().BeEquivalentTo(manifest["files"]!["ubuntu"]!.AsArray().Select(name => (string?)name))
            .And.Contain(["metaffi.idl.exe.so", "metaffi.idl.nupkg.so", "metaffi.idl.dotnet.so", "metaffi_idl_dotnet.h", "entity_path_specs.json"]);

        Command.Run(Places.Artifact("host/call"), [Path.Join(Installed, "xllr.dotnet.so"), "Newtonsoft.Json@13.0.3", "class=Newtonsoft.Json.JsonConvert,callable=ToString", "2"])
            .Succeeded().Output.Should().Be("2\n");
        byte[] expected = Extract.Sample("VisualBasic").Bytes;
        Command.Run(Places.Artifact("host/host"), [Places.Fixture("VisualBasic")], null, ("METAFFI_HOME", Home)).Bytes.Should().Equal(expected);
        Command.Run(Path.Join(Installed, "metaffi-idl-dotnet"), ["extract", Places.Fixture("VisualBasic")]).Bytes.Should().Equal(expected);
    }

    [Fact]
    public void Installing_twice_upgrades_and_uninstalling_removes_only_our_files()
    {
        Install().Succeeded();
        File.WriteAllText(Path.Join(Installed, "metaffi.idl.dll.so"), "an older version");
        string foreign = _folder.Write("a home/dotnet/metaffi.compiler.dotnet.so", "not ours");
        Install().Succeeded();
        new FileInfo(Path.Join(Installed, "metaffi.idl.dll.so")).Length.Should().Be(new FileInfo(Places.Plugin).Length);

        Command.Run("bash", [Path.Join(Installed, "uninstall.sh")]).Succeeded();
        Directory.GetFileSystemEntries(Installed).Should().Equal(foreign);
        File.Delete(foreign);
        Install().Succeeded();
        Install("--uninstall").Succeeded();
        Directory.GetFileSystemEntries(Home).Should().BeEmpty();
    }

    [Fact]
    public void The_installer_upgrades_an_installation_of_0_1_0()
    {
        string[] files = ["metaffi.idl.dll.so", "metaffi-idl-dotnet", "metaffi_idl_dotnet.h", "metaffi.idl.exe.so", "metaffi.idl.nupkg.so", "metaffi.idl.dotnet.so", "entity_path_specs.json", "uninstall.sh"];
        Array.ForEach(files, file => _folder.Write($"a home/dotnet/{file}", "of 0.1.0"));
        _folder.Write("a home/dotnet/plugin_manifest.json", $$"""
            {
              "name": "dotnet",
              "product": "MetaFFI.Idl.Dotnet",
              "version": "0.1.0",
              "files": {
                "windows": [],
                "ubuntu": ["{{string.Join("\", \"", files)}}", "plugin_manifest.json"]
              }
            }
            """);
        Install().Succeeded();
        Directory.GetFiles(Installed).Should().Contain(Path.Join(Installed, "xllr.dotnet.so")).And.NotContain(file => File.ReadAllText(file) == "of 0.1.0");
    }

    [Theory]
    [InlineData("other/xllr.dotnet.so")]
    [InlineData("other/lib/metaffi.idl.exe.so")]
    [InlineData("metaffi.idl.dll.so")]
    [InlineData("dotnet/metaffi.idl.dll.so")]
    [InlineData("dotnet/uninstall.sh")]
    public void The_installer_refuses_naming_the_file_of_another_plugin(string file)
    {
        string other = _folder.Write($"a home/{file}", "not ours");
        Command refused = Install();
        (refused.ExitCode, refused.Errors.Contains(other, StringComparison.Ordinal)).Should().Be((1, true));
        Directory.GetFiles(Home, "*", SearchOption.AllDirectories).Should().Equal(other);
    }

    [Fact]
    public void An_installer_that_is_cut_short_installs_nothing()
    {
        string cut = _folder.Write("cut.sh", File.ReadAllBytes(Installer)[..^100_000]);
        Command.Run("bash", [cut], null, ("METAFFI_HOME", Home)).Errors.Should().Contain("damaged or cut short");
        Directory.GetFileSystemEntries(Home).Should().BeEmpty();
    }

    [Fact]
    public void The_library_package_has_its_docs_and_can_describe_itself()
    {
        string package = Path.Join(Packages, $"MetaFFI.Idl.Dotnet.{Version}.nupkg");
        using ZipArchive zip = ZipFile.OpenRead(package);
        zip.GetEntry("README.md").Should().NotBeNull();
        Extract.From(package)["IdlExtractor"].Methods.Should().NotBeEmpty().And.OnlyContain(method => method.Comment.Length > 0);
    }

    [Fact]
    public void The_dotnet_tool_installs_and_extracts()
    {
        string config = _folder.Write("nuget.config", $"<configuration><packageSources><clear/><add key=\"local\" value=\"{Packages}\"/></packageSources></configuration>");
        (string, string?)[] isolated = [("NUGET_PACKAGES", _folder["cache"]), ("DOTNET_ROOT", Places.DotnetRoot)];
        Command.Run("dotnet", ["tool", "install", "MetaFFI.Idl.Dotnet.Cli", "--version", Version, "--tool-path", "tools", "--configfile", config], _folder.Path, isolated).Succeeded();
        Command.Run(_folder["tools/metaffi-idl-dotnet"], ["extract", Places.Fixture("VisualBasic")], null, isolated).Succeeded().Bytes.Should().Equal(Extract.Sample("VisualBasic").Bytes);
    }

    private Command Install(string argument = "--install") => Command.Run("bash", [Installer, argument], null, ("METAFFI_HOME", Home));
}
