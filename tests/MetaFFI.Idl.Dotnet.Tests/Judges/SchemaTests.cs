using System.Text;
using System.Text.Json.Nodes;
using Json.Schema;

namespace MetaFFI.Idl.Dotnet.Tests.Judges;

public sealed class SchemaTests
{
    private const string Everything = "inherited=true,protected=true,attributes=true";

    private static readonly string[] OptionSets = ["", "layout=flat", "inherited=true", Everything, Everything + ",layout=flat"];

    private static readonly JsonObject Specs = JsonNode.Parse(File.ReadAllText(Path.Join(Places.Root, "entity_path_specs.json")))!["dotnet"]!.AsObject();

    [Fact]
    public void Our_schema_is_a_valid_2020_12_schema() =>
        MetaSchemas.Draft202012.Violations(File.ReadAllBytes(Path.Join(Places.Root, "schemas/schema.json"))).Should().BeEmpty();

    [Theory]
    [MemberData(nameof(Samples.Fixtures), MemberType = typeof(Samples))]
    public void The_fixtures_are_valid_with_any_options(string sample) =>
        OptionSets.Append("delegates=callable").SelectMany(options => Schemas.Ours.Violations(Extract.Sample(sample, options).Bytes)).Should().BeEmpty();

    [Fact]
    public void A_real_library_is_valid() => Schemas.Ours.Violations(Extract.Sample("Newtonsoft", "protected=true,attributes=true").Bytes).Should().BeEmpty();

    [Theory]
    [InlineData("\"static\":\"true\"", "\"static\":true")]
    [InlineData("\"kind\":\"class\"", "\"kind\":\"record\"")]
    [InlineData("\"callable\":\"Shout\"", "\"callable\":\"a,b\"")]
    [InlineData("\"dimensions\":0", "\"dimensions\":1")]
    [InlineData("One cell.", "One */ cell.")]
    public void Our_schema_refuses_what_breaks_the_format(string sound, string broken)
    {
        string json = Encoding.UTF8.GetString(Extract.Sample("VisualBasic").Bytes);
        json.Should().Contain(sound);
        Schemas.Ours.Violations(Encoding.UTF8.GetBytes(json.Replace(sound, broken, StringComparison.Ordinal))).Should().NotBeEmpty();
    }

    [NeedsFact("$METAFFI_IDL_SCHEMA")]
    public void The_output_is_valid_against_the_schema_of_MetaFFI()
    {
        var theirs = JsonSchema.FromFile(Environment.GetEnvironmentVariable("METAFFI_IDL_SCHEMA")!);
        string[] samples = ["CSharp", "FSharp", "VisualBasic", "Oddities", "Hostile"];
        samples.SelectMany(sample => OptionSets.Select(options => Extract.Sample(sample, options))).Append(Extract.Sample("Newtonsoft"))
            .SelectMany(idl => theirs.Violations(idl.Bytes)).Should().BeEmpty();
    }

    [Theory]
    [MemberData(nameof(Samples.Judged), MemberType = typeof(Samples))]
    public void Every_entity_path_has_the_keys_of_its_kind_in_the_specs(string sample)
    {
        IdlJson idl = Extract.Sample(sample);
        idl.Callables.Select(function => function.EntityPath).Concat(idl.Classes.Select(@class => @class.EntityPath)).Where(path => !FitsSpec(KindOf(path), [.. path.Keys])).Should().BeEmpty();
    }

    [Fact]
    public void The_examples_in_the_specs_fit_them_and_bind()
    {
        foreach ((string kind, JsonNode? spec) in Specs.Where(pair => pair.Value is JsonObject))
        {
            var example = spec!["example"]!.AsObject().ToDictionary(pair => pair.Key, pair => (string)pair.Value!);
            KindOf(example).Should().Be(kind);
            FitsSpec(kind, [.. example.Keys]).Should().BeTrue();
            new PathBinder().Bind(string.Join(',', example.Select(pair => $"{pair.Key}={pair.Value}"))).Should().ContainSingle();
        }
    }

    private static string KindOf(Dictionary<string, string> path) => path switch
    {
        _ when path.TryGetValue("callable", out string? name) => name == ".ctor" ? "constructor" : "method",
        _ when path.ContainsKey("field") || path.ContainsKey("property") => $"{(path.ContainsKey("field") ? "field" : "property")}_{(path.ContainsKey("getter") ? "getter" : "setter")}",
        _ => path.ContainsKey("release") ? "release" : "class",
    };

    private static bool FitsSpec(string kind, HashSet<string> keys)
    {
        IEnumerable<string> Keys(string need) => ((string[])["keys", "flags"]).SelectMany(sort => Specs[kind]![$"{need}_{sort}"]?.AsObject().Select(pair => pair.Key) ?? []);
        return keys.IsSupersetOf(Keys("required")) && keys.IsSubsetOf(Keys("required").Concat(Keys("optional")));
    }
}
