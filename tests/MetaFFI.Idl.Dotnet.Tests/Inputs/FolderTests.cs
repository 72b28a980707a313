using System.Reflection.Metadata;

namespace MetaFFI.Idl.Dotnet.Tests.Inputs;

public sealed class FolderTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Each_assembly_is_a_module_and_the_rest_is_passed_over()
    {
        _folder.Copy(Places.Fixture("CSharp"), "a/b/Fixtures.CSharp.dll");
        _folder.Copy(Places.Fixture("Dependency"), "c/renamed.exe");
        _folder.Write("native.dll", FileTests.NativeWindowsLibrary);
        _folder.Write("fr/A.resources.dll", new HandBuiltAssembly("A.resources", culture: "fr").Build());
        IdlJson idl = Extract.From(_folder.Path + "/", "docs=false");

        (idl.IdlSource, idl.IdlExtension).Should().Be((Path.GetFileName(_folder.Path), ""));
        idl.Modules.Select(module => module.Name).Should().Equal("Fixtures.CSharp", "Fixtures.Dependency");
        idl.Modules[0].Tags.Should().NotContainKeys("unresolved", "warnings");
    }

    [Theory]
    [InlineData("obj/Release/ref", "reference", "bin/Debug", "")]
    [InlineData("obj/Release", "", "z/bin/Debug", "")]
    [InlineData("bin/Debug", "", "bin/Release", "")]
    [InlineData("bin/Release", "", "old/Debug", "v2")]
    [InlineData("bin/Release/a", "net6", "bin/Release/b", "net8")]
    [InlineData("a/publish", "", "b", "")]
    [InlineData("a/runtimes/plan9/lib", "", "b/c/d/e/f", "")]
    [InlineData("a", "", "b/runtimes/any/lib", "")]
    public void Of_several_copies_one_is_chosen_by_rule(string loser, string loserTrait, string winner, string winnerTrait)
    {
        WriteCopy(loser, loserTrait);
        string expected = WriteCopy(winner, winnerTrait);
        Extract.From(_folder.Path).Module.ExternalResources[0].Should().Be(expected);
    }

    [Fact]
    public void The_framework_option_chooses_among_copies()
    {
        string older = WriteCopy("a", "net6");
        WriteCopy("b", "net8");
        Extract.From(_folder.Path, "framework=net6.0").Module.ExternalResources[0].Should().Be(older);
        Extract.ErrorOf(_folder.Path, "framework=net48").Should().EndWith("it offers net6.0, net8.0");
    }

    [Fact]
    public void Links_are_followed_and_their_loops_end()
    {
        _folder.Copy(Places.Fixture("Dependency"), "input/real/A.dll");
        _folder.Copy(Places.Fixture("VisualBasic"), "elsewhere/B.dll");
        _folder.Copy(Places.Fixture("FSharp"), "outside.dll");
        Directory.CreateSymbolicLink(_folder["input/linked"], "../elsewhere");
        Directory.CreateSymbolicLink(_folder["elsewhere/back"], "../input");
        Directory.CreateSymbolicLink(_folder["input/real/up"], "../..");
        Directory.CreateSymbolicLink(_folder["input/self"], "self");
        File.CreateSymbolicLink(_folder["input/dangling.dll"], "nowhere");

        IdlJson idl = Extract.From(_folder["input"]);
        idl.Modules.Select(module => module.Name).Should().Equal("Fixtures.Dependency", "Fixtures.VisualBasic");
        idl.Modules[0].Tags["warnings"].Should().Be("dangling.dll was passed over: no such file or folder");
    }

    [Fact]
    public void A_damaged_assembly_fails_the_call_by_name()
    {
        _folder.Copy(Places.Fixture("Dependency"));
        string damaged = _folder.Write("sub/Damaged.dll", File.ReadAllBytes(Places.Fixture("CSharp"))[..3000]);
        Extract.ErrorOf(_folder.Path).Should().StartWith(damaged).And.Contain("truncated");
    }

    [Fact]
    public void A_folder_with_no_assembly_is_an_error()
    {
        _folder.Write("native.dll", FileTests.NativeWindowsLibrary);
        Extract.ErrorOf(_folder.Path).Should().Be($"{_folder.Path}: no .NET assembly in this folder or below it");
    }

    [Fact]
    public void A_zip_that_is_no_package_is_read_as_a_folder()
    {
        byte[] zip = Zip.Of(("out/Release/A.dll", File.ReadAllBytes(Places.Fixture("Dependency"))), ("out\\B.dll", File.ReadAllBytes(Places.Fixture("VisualBasic"))));
        Extract.From(_folder.Write("build.zip", zip)).Modules.Should().HaveCount(2);
    }

    private string WriteCopy(string folder, string trait)
    {
        var assembly = new HandBuiltAssembly("Library", version: new Version(trait == "v2" ? 2 : 1, 0, 0, 0));
        if (trait == "reference")
        {
            assembly.AddAttribute(EntityHandle.AssemblyDefinition, "System.Runtime.CompilerServices", "ReferenceAssemblyAttribute", "");
        }
        else if (trait is ['n', 'e', 't', var major])
        {
            assembly.AddAttribute(EntityHandle.AssemblyDefinition, "System.Runtime.Versioning", "TargetFrameworkAttribute", $".NETCoreApp,Version=v{major}.0");
        }

        return _folder.Write($"{folder}/Library.dll", assembly.Build());
    }
}
