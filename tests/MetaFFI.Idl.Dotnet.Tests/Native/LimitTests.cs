using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Text;
using MetaFFI.Idl.Dotnet.Harness.Fuzzing;

namespace MetaFFI.Idl.Dotnet.Tests.Native;

/// <summary>All on a 512 KB stack, with 2 GB of address space.</summary>
public sealed class LimitTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly PluginProcess _plugin = new();

    public static TheoryData<string> BombNames => [.. Bombs.All.Select(bomb => bomb.Name)];

    public void Dispose()
    {
        _plugin.Dispose();
        _folder.Dispose();
    }

    [Theory]
    [MemberData(nameof(BombNames))]
    public void Past_a_limit_the_refusal_names_it_and_the_next_call_works(string name)
    {
        Bomb bomb = Bombs.All.Single(each => each.Name == name);
        _plugin.Call("/bomb", bomb.Build(), bomb.Options).Error.Should().StartWith("/bomb: ").And.Contain(bomb.Refusal);
        _plugin.Call(Places.Fixture("CSharp")).Json.Should().Equal(Extract.Fixtures.Bytes);
    }

    [Fact]
    public void A_flat_layout_too_large_for_memory_is_an_error_and_one_of_its_classes_is_not()
    {
        byte[] heirs = Bombs.All.Single(each => each.Name == "5,000 methods inherited 1,200 times").Build();
        _plugin.Call("/bomb", heirs, "inherited=true,layout=flat,output_limit=2GB").Error.Should().StartWith("/bomb: ");
        PluginAnswer one = _plugin.Call("/bomb", heirs, "inherited=true,layout=flat,include=N.C7");
        one.Error.Should().BeEmpty();
        IdlJson.Parse(one.Json).Functions.Count(function => function.Name.StartsWith("C7_M", StringComparison.Ordinal)).Should().Be(5000);
    }

    [Theory]
    [InlineData("layout=classes")]
    [InlineData("layout=flat")]
    public void A_refusal_names_the_same_member_in_every_run(string layout)
    {
        byte[] library = Bombs.Build(assembly =>
        {
            for (int i = 0; i < 400; i++)
            {
                assembly.AddType("N", $"C{i:D3}");
                assembly.AddMethod("M", Sig.Static(Sig.Array(Sig.Int, i < 100 ? 1 : 200)));
            }
        });
        Enumerable.Range(0, 30).Select(_ => _plugin.Call("/deep", library, layout).Error).Distinct().Should().ContainSingle().Which.Should().Contain("C100");
    }

    [Theory]
    [InlineData("layout=classes")]
    [InlineData("layout=flat")]
    public void The_output_limit_is_exact_and_the_option_moves_it(string layout)
    {
        int length = Extract.Sample("CSharp", layout).Bytes.Length;
        _plugin.Call(Places.Fixture("CSharp"), options: $"{layout},output_limit={length}").Json.Should().HaveCount(length);
        _plugin.Call(Places.Fixture("CSharp"), options: $"{layout},output_limit={length - 1}").Error
            .Should().Contain($"exceeds the limit of {length - 1:N0} bytes; the option 'output_limit' raises it");
    }

    [Theory]
    [InlineData("")]
    [InlineData("layout=flat,inherited=true")]
    public void All_the_limits_reached_at_once_fit_the_stack(string options)
    {
        var assembly = new HandBuiltAssembly("Deep");
        TypeDefinitionHandle nested = assembly.AddType("N", "Outer");
        for (int level = 1; level < 64; level++)
        {
            TypeDefinitionHandle inner = assembly.AddType("", "I", default, TypeAttributes.NestedPublic);
            assembly.Metadata.AddNestedType(inner, nested);
            nested = inner;
        }

        byte[] generic = Sig.Generic(assembly.Reference("N", "G`1"), [[]]);
        assembly.AddMethod("M", Sig.Static(Sig.Array(Sig.Int, 128), [.. Enumerable.Repeat(generic, 128).SelectMany(each => each), .. Sig.Class(nested)]));
        for (int level = 0; level < 255; level++)
        {
            assembly.AddType("N", $"C{level:D3}", level == 254 ? nested : MetadataTokens.TypeDefinitionHandle(67 + level));
        }

        _folder.Write("Deep.xml", $"<doc><member name=\"T:N.Outer\"><summary>{Nest("para", 63)}</summary></member></doc>");
        PluginAnswer answer = _plugin.Call(_folder.Write("Deep.dll", assembly.Build()), options: options);
        answer.Error.Should().BeEmpty();
        IdlJson.Parse(answer.Json).Callables.Should().Contain(function => function.ReturnValues.Any(value => value.Dimensions == 128));
    }

    [Theory]
    [InlineData("summary", "para")]
    [InlineData("example", "a")]
    [InlineData("code", "b")]
    public void Xml_that_is_too_deep_gives_a_warning_that_names_the_limit(string part, string element)
    {
        _folder.Write("A.xml", $"<doc><member name=\"T:Fixtures.Dependency.Size\"><{part}>{Nest(element, 100_000)}</{part}></member></doc>");
        Encoding.UTF8.GetString(_plugin.Call(_folder.Copy(Places.Fixture("Dependency"), "A.dll")).Json).Should().Contain("the nesting of its XML exceeds the limit of 64 levels");
    }

    [Fact]
    public void Two_thousand_damaged_files_each_give_valid_json_or_a_clear_error()
    {
        using var run = new FuzzRun();
        for (int caseNumber = 0; caseNumber < 2000; caseNumber++)
        {
            run.Run(caseNumber);
        }

        run.Findings.Should().BeEmpty();
        Math.Min(run.Successes, run.Errors).Should().BeGreaterThan(400, "the damage should be neither always fatal nor always harmless");
    }

    private static string Nest(string element, int depth) => $"{string.Concat(Enumerable.Repeat($"<{element}>", depth))}x{string.Concat(Enumerable.Repeat($"</{element}>", depth))}";
}
