using System.Text;
using Microsoft.CodeAnalysis;

namespace MetaFFI.Idl.Dotnet.Tests.Inputs;

/// <summary>Where NuGet, the SDK and the host would find a file. An enum of a dependency shows whether it was found.</summary>
public sealed class AsNuGetTests : IDisposable
{
    private const string NeedsDep = """<dependency id="Dep" version="1.0.0"/>""";
    private const string DepsFile = """{"targets": {"net10.0": {"Dep/1.0.0": {"runtime": {"lib/net8.0/Dep.dll": {}}}}}}""";

    private static readonly byte[] Dep = Compiler.Compile("public enum Color : byte { Red }", "Dep");
    private static readonly byte[] Lib = Using(Dep, "Color");

    private readonly ScratchFolder _folder = new();

    public static TheoryData<string> Encodings => ["utf-8", "utf-16", "utf-16BE"];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("", "C")]
    [InlineData("framework=net10.0", "C")]
    [InlineData("framework=net10.0-windows", "OnWindows")]
    public void A_build_folder_gives_the_plain_build_unless_a_platform_is_asked_for(string options, string type)
    {
        _folder.Write("bin/net10.0/Lib.dll", Compiler.Compile(BuiltFor() + "public class C { }", "Lib"));
        _folder.Write("bin/net10.0-windows/Lib.dll", Compiler.Compile(BuiltFor("Windows7.0") + "public class OnWindows { }", "Lib"));
        From(_folder["bin"], options).Classes.Single().Name.Should().Be(type);
    }

    [Theory]
    [InlineData("lib/net8.0-android34.0", "lib/monoandroid12.0")]
    [InlineData("runtimes/unix/lib/net8.0", "lib/netstandard2.0", "runtimes/unix/lib/netstandard2.0")]
    public void The_file_that_runs_is_the_one_for_a_current_project(string best, params string[] others) =>
        From(Pack("", [.. others.Append(best).Select(folder => ($"{folder}/Lib.dll", Dep))])).Module.ExternalResources[0].Should().EndWith($"!/{best}/Lib.dll");

    [Theory]
    [InlineData("linux-musl-x64", "linux-musl")]
    [InlineData("linux-x64", "linux")]
    public void A_musl_system_takes_the_build_for_musl(string runtime, string folder) =>
        From(Pack("", ("lib/net8.0/Lib.dll", Dep), ("runtimes/linux/lib/net8.0/Lib.dll", Dep), ("runtimes/linux-musl/lib/net8.0/Lib.dll", Dep)), "", ("DOTNET_RUNTIME_ID", runtime))
            .Module.ExternalResources[0].Should().EndWith($"runtimes/{folder}/lib/net8.0/Lib.dll");

    [Fact]
    public void Of_a_package_and_the_framework_the_higher_version_wins()
    {
        Install("cache", "Dep", "lib/netstandard2.0/System.Text.Json.dll", Compiler.Compile("""[assembly: System.Reflection.AssemblyVersion("4.0.1.2")]""", "System.Text.Json"));
        TypeIn(From(Pack(NeedsDep, ("lib/net10.0/Lib.dll", Using(Dep, "System.Text.Json.Serialization.JsonNumberHandling"))))).Should().Be("int32");
    }

    [Theory]
    [InlineData("Microsoft.WindowsDesktop.App.Ref", "ref/net10.0/Dep.dll", ".NETCoreApp,Version=v10.0")]
    [InlineData("Microsoft.NETFramework.ReferenceAssemblies.net48", "build/.NETFramework/v4.8/Dep.dll", ".NETFramework,Version=v4.7.2")]
    public void A_reference_pack_in_the_cache_counts(string pack, string file, string framework)
    {
        Install("cache", pack, file, Dep);
        TypeIn(From(_folder.Write("bin/Lib.dll", Using(Dep, "Color", $"""[assembly: System.Runtime.Versioning.TargetFramework("{framework}")]""")))).Should().Be("uint8");
    }

    [Fact]
    public void A_dependency_may_have_only_a_reference_assembly_and_other_lists_may_have_groups()
    {
        Install("cache", "Dep", "ref/net8.0/Dep.dll", Dep);
        string others = """</dependencies><frameworkReferences><group targetFramework="net8.0"/></frameworkReferences><dependencies>""";
        TypeIn(From(Pack(NeedsDep + others, ("lib/net8.0/Lib.dll", Lib)))).Should().Be("uint8");
    }

    [Theory]
    [InlineData("", "ref/net8.0/Lib.dll")]
    [InlineData("""</dependencies><references><reference file="Lib.dll"/></references><dependencies>""", "readme.txt")]
    public void An_assembly_that_only_runs_is_no_part_of_the_api_and_is_still_found(string nuspec, string file) =>
        TypeIn(From(Pack(nuspec, (file, Lib), ("lib/net8.0/Lib.dll", Lib), ("lib/net8.0/Dep.dll", Dep)))).Should().Be("uint8");

    [Theory]
    [MemberData(nameof(Encodings))]
    public void A_projects_assets_file_is_the_truth(string encoding)
    {
        Install("elsewhere", "Dep", "lib/net8.0/Dep.dll", Dep);
        _folder.Write("Lib/obj/project.assets.json", AsSaved(encoding, $$$"""
            // A comment.
            {"targets": {"net10.0": {"Dep/1.0.0": {"compile": {"lib/net8.0/Dep.dll": {} } } } },
             "packageFolders": {"{{{_folder["elsewhere"]}}}": {} } }
            """));
        TypeIn(From(_folder.Write("Lib/bin/Debug/net10.0/Lib.dll", Lib))).Should().Be("uint8");
    }

    [Theory]
    [InlineData("utf-8", "config", "globalPackagesFolder")]
    [InlineData("utf-16", "fallbackPackageFolders", "shared")]
    public void The_nearest_nuget_config_says_where_packages_are(string encoding, string section, string key)
    {
        string Config(string folder) => $"<configuration>\n<!-- A comment. -->\n<{section}><add key='{key}' value='{folder}'/></{section}></configuration>";
        _folder.Write("nuget.config", Config("wrong"));
        _folder.Write("repo/NuGet.Config", AsSaved(encoding, Config(@".\packages")));
        Install("repo/packages", "Dep", "lib/net8.0/Dep.dll", Dep);
        _folder.Write("repo/bin/Lib.deps.json", DepsFile);
        TypeIn(From(_folder.Write("repo/bin/Lib.dll", Lib), "", ("NUGET_PACKAGES", null))).Should().Be("uint8");
    }

    [Theory]
    [InlineData("nuget.config", "<configuration><config>")]
    [InlineData("obj/project.assets.json", """{"targets": [1]}""")]
    public void A_damaged_file_of_settings_is_a_warning(string file, string content)
    {
        _folder.Write(file, content);
        From(_folder.Write("bin/Lib.dll", Lib)).Module.Tags["warnings"].Should().Contain(Path.GetFileName(file));
    }

    [Fact]
    public void The_cache_is_under_dotnet_cli_home_and_has_comments_that_were_not_unpacked_or_are_in_another_case()
    {
        byte[] xml = """<doc><members><member name="T:Color">Hues.</member></members></doc>"""u8.ToArray();
        byte[] packed = Zip.Of(Zip.Nuspec("Dep"), ("lib/net8.0/Dep.dll", Dep), ("lib/net8.0/dEP.xml", xml));
        Install("cli/.nuget/packages", "Dep", "lib/net8.0/Dep.dll", Dep);
        string Comment() => From("Dep@1.0.0", "", ("NUGET_PACKAGES", null), ("DOTNET_CLI_HOME", _folder["cli"]))["Color"].Comment;

        string nupkg = _folder.Write("cli/.nuget/packages/dep/1.0.0/dep.1.0.0.nupkg", packed);
        (Comment(), From(nupkg)["Color"].Comment).Should().Be(("Hues.", "Hues."));
        File.Delete(nupkg);
        _folder.Write("cli/.nuget/packages/dep/1.0.0/lib/net8.0/dEP.xml", xml);
        Comment().Should().Be("Hues.");
    }

    [Fact]
    public void Dotnet_is_found_past_a_stale_root_and_by_the_root_of_the_architecture()
    {
        string lib = _folder.Write("Lib.dll", Using(Dep, "System.DayOfWeek"));
        TypeIn(From(lib, "", ("DOTNET_ROOT", _folder["gone"]))).Should().Be("int32");
        TypeIn(From(lib, "", ("DOTNET_ROOT", _folder.Path))).Should().Be("handle");
        TypeIn(From(lib, "", ("DOTNET_ROOT", _folder.Path), ("DOTNET_ROOT_X64", Places.DotnetRoot), ("DOTNET_ROOT_ARM64", Places.DotnetRoot))).Should().Be("int32");
    }

    [Theory]
    [InlineData("XALZ", "Android")]
    [InlineData("WbIL", "Webcil")]
    public void A_wrapped_assembly_is_named_for_what_it_is(string magic, string name) =>
        Extract.ErrorOf(_folder.Write("Lib.dll", magic + new string('\0', 100))).Should().Contain(name);

    private static string BuiltFor(string? platform = null) => """[assembly: System.Runtime.Versioning.TargetFramework(".NETCoreApp,Version=v10.0")]"""
        + (platform is null ? "" : $"""[assembly: System.Runtime.Versioning.TargetPlatform("{platform}")]""");

    private static byte[] Using(byte[] dependency, string type, string attributes = "") =>
        Compiler.Compile($"{attributes} public class C {{ public void Paint({type} value) {{ }} }}", "Lib", references: MetadataReference.CreateFromImage(dependency));

    private static byte[] AsSaved(string encoding, string text) =>
        [.. Encoding.GetEncoding(encoding).GetPreamble(), .. Encoding.GetEncoding(encoding).GetBytes(text.ReplaceLineEndings("\r\n"))];

    private static string TypeIn(IdlJson idl) => idl.Classes.Single().Method("Paint").Parameter("value").Type;

    private IdlJson From(string input, string options = "", params (string, string?)[] environment) =>
        Extract.From(input, options, [("NUGET_PACKAGES", _folder["cache"]), ("HOME", _folder["home"]), .. environment]);

    private string Pack(string dependencies, params (string, byte[])[] files) => _folder.Write("Lib.nupkg", Zip.Of([Zip.Nuspec("Lib", dependencies), .. files]));

    private void Install(string cache, string id, string file, byte[] content)
    {
        string home = $"{cache}/{id.ToLowerInvariant()}/1.0.0";
        _folder.Write($"{home}/{id.ToLowerInvariant()}.nuspec", Zip.Nuspec(id).Content);
        _folder.Write($"{home}/{file}", content);
    }
}
