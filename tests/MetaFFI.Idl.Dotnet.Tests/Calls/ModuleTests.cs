using MetaFFI.Idl.Dotnet.Tests.Calls.Host;
using Microsoft.CodeAnalysis;
using static MetaFFI.Idl.Dotnet.Tests.Calls.Host.Stubs;

namespace MetaFFI.Idl.Dotnet.Tests.Calls;

[Collection(Stubs.Collection)]
public sealed class ModuleTests : IDisposable
{
    private const string Quote = "class=Newtonsoft.Json.JsonConvert,callable=ToString";

    private readonly ScratchFolder _folder = new();

    public static TheoryData<string> Forms =>
        [Places.Newtonsoft, Path.GetDirectoryName(Places.Newtonsoft)!, Places.Nupkg("newtonsoft.json", "13.0.3"), "Newtonsoft.Json@13.0.3"];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Forms))]
    public void A_module_is_a_file_a_folder_a_package_or_a_name(string module) =>
        ProcessTests.Call(module, Quote, "tea").Succeeded().Output.Should().Be("\"tea\"\n");

    [Fact]
    public void A_missing_or_wrong_module_is_named()
    {
        ErrorOf(() => Entity.Load(_folder["Gone.dll"], Quote)).Should().Contain(_folder["Gone.dll"]);
        ErrorOf(() => Entity.Load(_folder.Write("Text.dll", "text"), Quote)).Should().Contain(_folder["Text.dll"]);
        ErrorOf(() => Entity.Load("No.Such.Package@1.0.0", Quote)).Should().Contain("metaffi-idl-dotnet restore No.Such.Package@1.0.0");
    }

    [Fact]
    public void A_missing_dependency_is_named_with_the_places_that_were_searched()
    {
        byte[] needed = Compiler.Compile("public class Needed { public static int One() => 1; }", "Needed");
        string module = _folder.Write("Needy.dll", Compile("public class Needy { public static int Run() => Needed.One(); }", "Needy", needed));
        ProcessTests.Call(module, "class=Needy,callable=Run").Errors.Should().Match($"*Needed, which {module} needs, was looked for in: *{_folder.Path}*");
        _folder.Write("Needed.dll", needed);
        ProcessTests.Call(module, "class=Needy,callable=Run").Succeeded().Output.Should().Be("1\n");
    }

    [Fact]
    public void The_implementation_runs_and_never_the_reference_assembly()
    {
        string package = _folder.Write("Split.nupkg", Zip.Of(
            Zip.Nuspec("Split"),
            ("ref/net8.0/Split.dll", Compiler.Compile("public class Split { public static string Run() => throw null; }", "Split")),
            ("lib/net8.0/Split.dll", Compiler.Compile("""public class Split { public static string Run() => "lib"; }""", "Split")),
            ("runtimes/unix/lib/net8.0/Split.dll", Compiler.Compile("""public class Split { public static string Run() => "unix"; }""", "Split"))));
        Entity.Load(package, "class=Split,callable=Run", "", "string8").Call().Should().Be("unix");
    }

    [Fact]
    public void Modules_share_a_dependency_and_get_their_own_only_in_a_conflict()
    {
        static byte[] Shared(int version) => Compiler.Compile(
            $$"""[assembly: System.Reflection.AssemblyVersion("{{version}}.0")] public class Token { public int Version => {{version}}; }""", "SharedPart");
        string User(string name, int version)
        {
            _folder.Write($"{name}/SharedPart.dll", Shared(version));
            const string Source = "public class User { public static Token Make() => new(); public static int Read(Token token) => token.Version; }";
            return _folder.Write($"{name}/{name}.dll", Compile(Source, name, Shared(version)));
        }

        static object? Make(string module) => Entity.Load(module, "class=User,callable=Make", "", "handle").Call();
        static object? Read(string module, object? token) => Entity.Load(module, "class=User,callable=Read", "handle", "int32").Call(token);
        (string first, string alike, string newer) = (User("First", 1), User("Alike", 1), User("Newer", 2));

        Read(alike, Make(first)).Should().Be(1);
        Read(newer, Make(newer)).Should().Be(2);
        ErrorOf(() => Read(newer, Make(first))).Should().Match("*First/SharedPart.dll*Newer/SharedPart.dll*");
    }

    [Fact]
    public void An_old_path_finds_a_member_in_a_base_class_and_a_class_behind_a_forwarder()
    {
        byte[] home = Compiler.Compile("public class Base { public static int Run() => 7; } public class Moved : Base { }", "NewHome");
        _folder.Write("NewHome.dll", home);
        string module = _folder.Write("OldHome.dll", Compile("[assembly: System.Runtime.CompilerServices.TypeForwardedTo(typeof(Moved))]", "OldHome", home));
        Entity.Load(module, "assembly=OldHome,callable=Run,class=Moved,signature=()", "", "int32").Call().Should().Be(7);
    }

    [Fact]
    public void Aspnet_core_is_there_where_it_is_installed() =>
        ProcessTests.Call("Microsoft.AspNetCore.WebUtilities", "class=Microsoft.AspNetCore.WebUtilities.ReasonPhrases,callable=GetReasonPhrase", "404")
            .Succeeded().Output.Should().Be("Not Found\n");

    private static byte[] Compile(string source, string name, byte[] reference) => Compiler.Compile(source, name, references: MetadataReference.CreateFromImage(reference));
}
