using System.Reflection;
using MetaFFI.Idl.Dotnet.Tests.Judges;

namespace MetaFFI.Idl.Dotnet.Tests.Inputs;

public sealed class NameAndDependencyTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    private (string, string?) Cache => ("NUGET_PACKAGES", _folder["cache"]);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_name_is_found_in_the_installed_dotnet_in_any_case() =>
        Extract.From("system.text.JSON", "docs=false").IdlFilenameWithExtension.Should().Be("System.Text.Json.dll");

    [Fact]
    public void A_name_takes_the_newest_release_in_the_cache_unless_it_has_a_version()
    {
        foreach (string version in (string[])["1.9.0", "1.10.0", "2.0.0-beta"])
        {
            Restore("My.Package", version, Places.Fixture("Dependency"));
        }

        Extract.From("my.package", "", Cache).IdlFullPath.Should().EndWith("1.10.0");
        Extract.From("My.Package@1.9", "", Cache).IdlFullPath.Should().EndWith("1.9.0");
        Extract.From("My.Package@2.0.0-BETA", "", Cache).IdlFullPath.Should().EndWith("2.0.0-beta");
        Extract.ErrorOf("My.Package@3.0.0", "", Cache).Should().EndWith("the cache has version 1.10.0, 1.9.0, 2.0.0-beta");
    }

    [Fact]
    public void A_name_that_is_not_found_lists_where_it_was_looked_for() =>
        Extract.ErrorOf("No.Such", "", Cache).Should().StartWith("No.Such: ").And.Contain("shared/Microsoft.NETCore.App").And.Contain(_folder["cache"]);

    [Theory]
    [InlineData("System.Runtime")]
    [InlineData("netstandard")]
    public void A_facade_gives_the_types_that_reflection_says_it_forwards(string name)
    {
        IdlJson idl = Extract.From(Path.Join(Places.Framework, name + ".dll"), "docs=false");
        IEnumerable<string> expected = Assembly.Load(name).GetForwardedTypes().Where(type => type.IsVisible && !type.FullName!.Contains('<')).Select(type => $"{type.Assembly.GetName().Name} {type.FullName}");
        idl.Classes.Select(@class => $"{@class.EntityPath["assembly"]} {@class.EntityPath["class"]}").Order().Should().Equal(expected.Order());
        ReflectionJudgeTests.ShouldAllBind(idl["Uri"].Callables, null);
    }

    [Fact]
    public void An_assembly_with_types_of_its_own_gives_only_those_forwarded_to_a_private_assembly()
    {
        Extract.From("System.Collections", "docs=false")["List_1"].EntityPath["assembly"].Should().Be("System.Private.CoreLib");
        Extract.Sample("FSharp.Core").Classes.Should().NotContain(@class => @class.Name == "AggregateException");
    }

    [Fact]
    public void Forwarders_that_form_a_cycle_are_cut()
    {
        foreach ((string name, string target) in new[] { ("A", "B"), ("B", "A") })
        {
            var facade = new HandBuiltAssembly(name);
            facade.Forward("N", "Lost", target);
            facade.AddType("N", "User" + name);
            facade.AddField("Value", Sig.ValueType(facade.Reference("N", "Lost", target)));
            _folder.Write(name + ".dll", facade.Build());
        }

        Extract.From(_folder["A.dll"]).Classes.Should().ContainSingle().Which.Field("Value").Tags.Should().ContainKey("unresolved");
    }

    [Fact]
    public void A_dependency_is_found_through_the_references_option()
    {
        string dependency = _folder.Copy(Places.Fixture("Dependency"), "libs/Fixtures.Dependency.dll");
        ShouldResolve(Extract.From(_folder.Copy(Places.Fixture("CSharp")), $"references={_folder.Path};{_folder["libs"]}"), dependency);
        Extract.ErrorOf(Places.Fixture("CSharp"), "references=/no/such").Should().Be("/no/such: no such folder (from the option 'references')");
    }

    [Fact]
    public void A_dependency_is_found_through_the_deps_file()
    {
        Restore("Dep", "1.0.0", Places.Fixture("Dependency"));
        _folder.Write("bin/Fixtures.CSharp.deps.json", "\uFEFF" + """{"targets":{"x":{"Dep/1.0.0":{"runtime":{"lib/net8.0/Fixtures.Dependency.dll":{}}}}}}""");
        ShouldResolve(Extract.From(_folder.Copy(Places.Fixture("CSharp"), "bin/Fixtures.CSharp.dll"), "", Cache), "${NUGET_PACKAGES}/dep/1.0.0/lib/net8.0/Fixtures.Dependency.dll");
    }

    [Fact]
    public void The_dependencies_of_a_package_are_followed_in_the_cache_at_their_lowest_version()
    {
        Restore("Dep", "1.0.0", Places.Fixture("Dependency"));
        Restore("Dep", "2.0.0", Places.Fixture("Dependency"));
        Restore("Dep", "3.0.0", Places.Fixture("Dependency"));
        Restore("Middle", "1.0.0", Places.Fixture("VisualBasic"), """<dependency id="Dep" version="1.5"/><dependency id="Top" version="1.0"/>""");
        string dll = Restore("Top", "1.0.0", Places.Fixture("CSharp"), """<group targetFramework="net48"/><group targetFramework=".NETStandard2.0"><dependency id="Middle" version="1.0.0"/></group>""");
        foreach (string input in (string[])["Top", dll])
        {
            ShouldResolve(Extract.From(input, "", Cache), "${NUGET_PACKAGES}/dep/2.0.0/lib/net8.0/Fixtures.Dependency.dll");
        }
    }

    [Fact]
    public void A_dependency_is_found_in_a_reference_pack()
    {
        _folder.Copy(Places.Fixture("Dependency"), "dotnet/packs/Some.Ref/1.0.0/ref/net8.0/Fixtures.Dependency.dll");
        Extract.From(_folder.Copy(Places.Fixture("CSharp")), "", ("DOTNET_ROOT", _folder["dotnet"]))["Types"].Field("ForeignEnum").Type.Should().Be("int16");
    }

    [Fact]
    public void A_damaged_dependency_counts_as_missing()
    {
        _folder.Write("Fixtures.Dependency.dll", File.ReadAllBytes(Places.Fixture("Dependency"))[..1500]);
        Extract.From(_folder.Copy(Places.Fixture("CSharp"))).Module.Tags["unresolved"].Should().Be("Fixtures.Dependency");
    }

    [Fact]
    public void The_name_of_a_dependency_cannot_lead_out_of_the_folder()
    {
        var outside = new HandBuiltAssembly("../Secret");
        outside.AddType("N", "T");
        _folder.Write("Secret.dll", outside.Build());
        var input = new HandBuiltAssembly("Input");
        input.Forward("N", "T", "../Secret");
        ModuleJson module = Extract.From(_folder.Write("in/Input.dll", input.Build())).Module;
        (module.Classes.Length, module.ExternalResources.Length, module.Tags["unresolved"]).Should().Be((0, 1, "../Secret"));
    }

    private static void ShouldResolve(IdlJson idl, string dependency)
    {
        idl["Types"].Field("ForeignEnum").Type.Should().Be("int16");
        idl.Module.ExternalResources.Should().Contain(dependency);
    }

    private string Restore(string id, string version, string assembly, string dependencies = "")
    {
        (string name, byte[] nuspec) = Zip.Nuspec(id.ToLowerInvariant(), dependencies);
        string folder = $"cache/{id.ToLowerInvariant()}/{version}";
        _folder.Write($"{folder}/{name}", nuspec);
        return _folder.Copy(assembly, $"{folder}/lib/net8.0/{Path.GetFileName(assembly)}");
    }
}
