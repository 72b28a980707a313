namespace MetaFFI.Idl.Dotnet.Tests.Inputs;

public sealed class PackageTests : IDisposable
{
    private static readonly string Newtonsoft = Places.Nupkg("newtonsoft.json", "13.0.3");

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_package_its_dll_its_bytes_and_its_name_give_the_same_classes()
    {
        string expected = Extract.Sample("Newtonsoft").ClassesText();
        IdlJson[] forms = [Extract.From(Newtonsoft), Extract.From(File.ReadAllBytes(Newtonsoft)), Extract.From("NEWTONSOFT.json@13.0.3", "", ("NUGET_PACKAGES", Places.Packages))];
        forms.Select(form => form.ClassesText() == expected).Should().Equal(true, true, true);
        forms[2].IdlSource.Should().Be("Newtonsoft.Json");
        (Extract.From(File.ReadAllBytes(Places.Newtonsoft)).ClassesText() == Extract.From(Newtonsoft, "docs=false").ClassesText()).Should().BeTrue();
    }

    [Theory]
    [InlineData("log4net", "2.0.8", "", "lib/netstandard1.3/log4net.dll")]
    [InlineData("log4net", "2.0.8", "framework=net20-full", "lib/net20-full/log4net.dll")]
    [InlineData("log4net", "2.0.8", "framework=NET45", "lib/net45-full/log4net.dll")]
    [InlineData("system.data.sqlclient", "4.8.6", "", "runtimes/unix/lib/netcoreapp2.1/System.Data.SqlClient.dll")]
    [InlineData("system.valuetuple", "4.5.0", "", "lib/netstandard1.0/System.ValueTuple.dll")]
    [InlineData("system.valuetuple", "4.5.0", "framework=net47", "lib/net47/System.ValueTuple.dll")]
    [InlineData("sharpsvn", "1.14005.390", "", "runtimes/win-x64/lib/net6.0/SharpSvn.dll")]
    [InlineData("fsharp.core", "11.0.101", "", "lib/net10.0/FSharp.Core.dll")]
    public void A_real_package_gives_valid_idl_and_names_the_asset_that_runs(string id, string version, string options, string asset)
    {
        IdlJson idl = Extract.From(Places.Nupkg(id, version), options);
        idl.Module.ExternalResources[0].Should().EndWith($".nupkg!/{asset}");
        idl.Classes.Should().Contain(@class => @class.Comment.Length > 0 || id == "log4net");
        Schemas.Ours.Violations(idl.Bytes).Should().BeEmpty();
    }

    [Theory]
    [InlineData("libsodium", "1.0.22", "it holds only native libraries")]
    [InlineData("humanizer.core.fr", "3.0.10", "it holds only satellite assemblies (translated resources); it depends on Humanizer.Core 3.0.10")]
    [InlineData("stylecop.analyzers", "1.1.118", "it holds only analyzers, which run inside the compiler")]
    public void A_package_with_nothing_to_extract_says_why(string id, string version, string reason)
    {
        Extract.ErrorOf(Places.Nupkg(id, version)).Should().Be($"{Places.Nupkg(id, version)}: nothing to extract: {reason}");
        Extract.ErrorOf($"{id}@{version}", "", ("NUGET_PACKAGES", Places.Packages)).Should().EndWith(reason);
    }

    [Fact]
    public void A_real_metapackage_gives_the_assemblies_that_a_project_compiles_against() =>
        Extract.From("xunit@2.9.3", "", ("NUGET_PACKAGES", Places.Packages)).Modules.Select(module => module.Tags["assembly"])
            .Should().BeEquivalentTo("xunit.assert", "xunit.core", "xunit.execution.dotnet");

    [Fact]
    public void A_wrong_framework_lists_those_on_offer() =>
        Extract.ErrorOf(Newtonsoft, "framework=net9.0").Should().EndWith("it offers net20, net35, net40, net45, net6.0, netstandard1.0, netstandard1.3, netstandard2.0");

    [Theory]
    [InlineData("net8.0", "netstandard2.0", "net48", "net11.0", "net8.0-windows7.0")]
    [InlineData("netstandard2.0", "net48", "netstandard1.3")]
    [InlineData("net8.0-windows7.0", "net48")]
    [InlineData("net11.0", "net12.0-android")]
    [InlineData("net472", "net20", "sl5")]
    [InlineData("sl5", "nonsense")]
    public void The_best_framework_is_the_nearest_to_current_dotnet(string best, params string[] others)
    {
        byte[] assembly = new HandBuiltAssembly("A").Build();
        Extract.From(Zip.Of([Zip.Nuspec("A"), ("lib/net10.0/_._", []), .. others.Append(best).Select(framework => ($"lib/{framework}/A.dll", assembly))]))
            .Module.ExternalResources[0].Should().EndWith($"/lib/{best}/A.dll");
    }

    [Fact]
    public void Entry_names_are_decoded_once() =>
        Extract.From(Zip.Of(Zip.Nuspec("A"), ("lib/portable-net45%2Bwin8/A%2520.dll", new HandBuiltAssembly("A").Build())), "framework=portable-net45+win8")
            .Module.ExternalResources[0].Should().EndWith("/lib/portable-net45+win8/A%20.dll");

    [Fact]
    public void An_entry_that_fails_its_checksum_is_an_error()
    {
        byte[] zip = Zip.Of(("lib/net8.0/A.dll", new HandBuiltAssembly("A").Build()));
        zip[zip.AsSpan().IndexOf("PK\x01\x02"u8) + 16] ^= 1;
        Extract.ErrorOf(_folder.Write("A.nupkg", zip)).Should().Contain("A.nupkg!/lib/net8.0/A.dll").And.Contain("checksum");
    }

    [Fact]
    public void A_satellite_assembly_given_by_itself_has_no_classes() =>
        Extract.From(Path.Join(Places.Packages, "humanizer.core.fr/3.0.10/lib/net8.0/fr/Humanizer.resources.dll")).Module.Classes.Should().BeEmpty();
}
