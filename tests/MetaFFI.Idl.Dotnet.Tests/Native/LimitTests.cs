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
