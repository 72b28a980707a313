using System.Globalization;
using System.Text;

namespace MetaFFI.Idl.Dotnet.Tests.Mapping;

public sealed class DocumentTests
{
    [Fact]
    public void The_header_describes_the_input()
    {
        using var folder = new ScratchFolder();
        string path = folder.Copy(Places.Fixture("Dependency"), "мой файл, $v=1.0.DLL");
        IdlJson idl = Extract.From(Path.GetRelativePath(Environment.CurrentDirectory, path));

        (idl.IdlSource, idl.IdlExtension, idl.IdlFilenameWithExtension, idl.IdlFullPath).Should().Be(("мой файл, $v=1.0", ".DLL", "мой файл, $v=1.0.DLL", path));
        (idl.MetaffiGuestLib, idl.TargetLanguage).Should().Be(("мой_файл___v_1.0_MetaFFIGuest", "dotnet"));
    }

    [Fact]
    public void The_json_is_compact_with_letters_unescaped() =>
        Encoding.UTF8.GetString(Extract.Sample("Oddities").Bytes).Should().StartWith("{\"idl_source\":\"Oddities\",").And.Contain("\"name\":\"𝒳\"").And.NotContain("\n");

    [Fact]
    public void The_module_describes_the_assembly()
    {
        ModuleJson module = Extract.Fixtures.Module;
        (module.Name, module.Comment).Should().Be(("Fixtures.CSharp", "One of each C# construct."));
        module.Tags.Should().Contain("assembly", "Fixtures.CSharp").And.NotContainKeys("reference_assembly", "unresolved");
        module.Tags["target_framework"].Should().Be(".NETCoreApp,Version=v10.0");
        module.Tags["version"].Should().Be(typeof(Fixtures.Calculator).Assembly.GetName().Version!.ToString());
        module.Tags["references"].Split(';').Should().BeEquivalentTo(typeof(Fixtures.Calculator).Assembly.GetReferencedAssemblies().Select(name => $"{name.Name}/{name.Version}"));
        module.ExternalResources.Should().Equal(Places.Fixture("CSharp"), Places.Fixture("Dependency"), "libm.so.6");
        Extract.Sample("Oddities").Module.Name.Should().Be("odd_ities");
    }

    [Fact]
    public void Paths_under_a_variable_that_is_set_are_written_with_it()
    {
        Extract.From("System.Console", "docs=false", ("DOTNET_ROOT", Places.DotnetRoot)).Module.ExternalResources[0].Should().StartWith("${DOTNET_ROOT}/shared/Microsoft.NETCore.App/");
        Extract.From(Places.Newtonsoft, "docs=false", ("NUGET_PACKAGES", Places.Packages + "/")).Module.ExternalResources.Should().Equal("${NUGET_PACKAGES}/newtonsoft.json/13.0.3/lib/net6.0/Newtonsoft.Json.dll");
        Extract.From(Places.Newtonsoft, "docs=false", ("NUGET_PACKAGES", null)).Module.ExternalResources.Should().Equal(Places.Newtonsoft);
    }

    [Fact]
    public void Everything_is_in_ordinal_order_and_names_are_unique()
    {
        IdlJson idl = Extract.Sample("Framework");
        idl.Modules.Select(module => module.Name).Should().BeInAscendingOrder(StringComparer.Ordinal);
        idl.Modules.Should().OnlyContain(module => IsSorted(module.Classes.Select(@class => @class.Tags["doc_id"])));
        idl.Classes.Select(@class => @class.Name).Should().OnlyHaveUniqueItems();
        idl.Classes.Should().OnlyContain(@class => IsSorted(@class.Fields.Select(field => field.Name)) && IsSorted(@class.Methods.Select(method => $"{method.Name} {method.OverloadIndex:D5}")));
        idl.Callables.Where(function => function.Arguments.CountBy(argument => argument.Name).Any(name => name.Value > 1)).Should().BeEmpty();
    }

    [Fact]
    public void A_reference_assembly_and_its_implementation_number_overloads_alike()
    {
        IdlJson reference = Extract.From(Directory.GetFiles(Path.Join(Places.DotnetRoot, "packs/Microsoft.NETCore.App.Ref"), "System.Console.dll", SearchOption.AllDirectories).Max()!);
        reference.Module.Tags.Should().Contain("reference_assembly", "true");
        Numbered(reference).Should().HaveCountGreaterThan(100).And.Equal(Numbered(Extract.From("System.Console")));

        static IEnumerable<(string, int)> Numbered(IdlJson idl) => idl["Console"].Callables.Select(function => (function.Path, function.OverloadIndex));
    }

    [Theory]
    [InlineData("")]
    [InlineData("layout=flat,inherited=true")]
    public void The_bytes_depend_on_neither_threads_nor_culture(string options)
    {
        var extraction = new Extraction(Places.Newtonsoft, ExtractionOptions.Parse(options));
        byte[] expected = Extract.Run(extraction with { Workers = new(1) }).Bytes;
        foreach (int threads in (int[])[2, 3, 16])
        {
            Extract.Run(extraction with { Workers = new(threads) }).Bytes.SequenceEqual(expected).Should().BeTrue("with {0} threads", threads);
        }

        var odd = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (odd.NumberFormat.NumberDecimalSeparator, odd.NumberFormat.NegativeSign) = (",", "−");
        byte[] fixtures = Extract.Sample("CSharp", options).Bytes;
        CultureInfo before = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = odd;
            Extract.Run(extraction with { Input = Places.Fixture("CSharp"), Workers = new(1) }).Bytes.SequenceEqual(fixtures).Should().BeTrue();
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    private static bool IsSorted(IEnumerable<string> items) => items.SequenceEqual(items.Order(StringComparer.Ordinal));
}
