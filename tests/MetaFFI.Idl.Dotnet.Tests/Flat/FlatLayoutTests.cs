using MetaFFI.Idl.Dotnet.Harness.Benchmarking;
using MetaFFI.Idl.Dotnet.Mapping.Flat;
using MetaFFI.Idl.Dotnet.Tests.Judges;

namespace MetaFFI.Idl.Dotnet.Tests.Flat;

public sealed class FlatLayoutTests
{
    private const string Flat = "layout=flat";

    internal static void ShouldHoldEachBindableMemberOnce(IdlJson classes, IdlJson flat)
    {
        string[] bindable = [.. classes.Classes.Where(@class => !@class.Tags.ContainsKey("generic_parameters")).SelectMany(@class => @class.Callables)
            .Concat(classes.Functions).Concat(classes.Modules.SelectMany(module => module.Globals).SelectMany(global => global.Accessors))
            .Where(function => !function.Tags.ContainsKey("unbindable") && !function.Tags.ContainsKey("generic_parameters")).Select(function => function.Path)];
        flat.Callables.Select(function => function.Path).Order(StringComparer.Ordinal).Should().Equal(bindable.Order(StringComparer.Ordinal));
        flat.Modules.Sum(module => int.Parse(module.Tags.GetValueOrDefault("omitted", "0"), null)).Should().Be(classes.Callables.Count() - bindable.Length);
    }

    [Theory]
    [MemberData(nameof(Samples.Fixtures), MemberType = typeof(Samples))]
    [InlineData("Newtonsoft")]
    [InlineData("FSharp.Core")]
    [InlineData("Framework")]
    public void It_obeys_the_generators_and_holds_each_bindable_member_once(string sample)
    {
        GeneratorRules.FlatViolations(Extract.Sample(sample, Flat)).Should().BeEmpty();
        ShouldHoldEachBindableMemberOnce(Extract.Sample(sample), Extract.Sample(sample, Flat));
    }

    [Fact]
    public void So_it_does_with_the_other_options()
    {
        const string Others = "inherited=true,delegates=callable";
        GeneratorRules.FlatViolations(Extract.Sample("Newtonsoft", $"{Flat},{Others}")).Should().BeEmpty();
        ShouldHoldEachBindableMemberOnce(Extract.Sample("Newtonsoft", Others), Extract.Sample("Newtonsoft", $"{Flat},{Others}"));
    }

    [Fact]
    public void The_rules_do_catch_the_class_layout() =>
        GeneratorRules.FlatViolations(Extract.Fixtures).Should().Contain(["class Calculator", "repeated name: ADD", "keyword: from", "type: char16", "handle alias: Fixtures.Calculator", "function Add"]);

    [Theory]
    [InlineData("CSharp")]
    [InlineData("FSharp")]
    [InlineData("Oddities")]
    [InlineData("Framework")]
    public void The_binder_finds_every_function(string sample) => ReflectionJudgeTests.ShouldAllBind(Extract.Sample(sample, Flat).Callables, Samples.PathOf(sample));

    [Theory]
    [InlineData("Newtonsoft", "JObject_Parse_string", "JObject_Parse_string_JsonLoadSettings", "JToken_op_Explicit_JToken_to_Nullable_of_int", "JObject_get_Item_string", "JObject_add_PropertyChanged", "JObject_ReleaseHandle")]
    [InlineData("Framework", "Uri_New_string", "Uri_get_Host", "Math_Sqrt_double", "Int32_TryParse_string_out_int", "String_Join_string_IEnumerable_of_string", "Convert_ToBase64String_byte_array")]
    [InlineData("CSharp", "Calculator_Swap_ref_int_ref_int", "Parameters_Matrix_int_array2d_int_ptr_array", "Fixtures_Right_Timer_Pick_SystemTimersTimer", "Größe_幅_int", "Point_New")]
    public void Names_are_what_a_person_would_choose(string sample, params string[] names) => Extract.Sample(sample, Flat).Functions.Select(function => function.Name).Should().Contain(names);

    [Fact]
    public void Fields_become_functions_or_globals_with_their_ids_and_comments()
    {
        IdlJson flat = Extract.Sample("CSharp", Flat);
        FunctionJson setter = flat.Functions.Single(function => function.Name == "Documented_set_Size");
        (setter.Shape, setter.Comment, setter.Tags["doc_id"]).Should().Be(("(handle this_instance, int32 value) -> ()", "The size.", "P:Fixtures.Documented.Size"));
        FieldJson mode = flat.Modules.Single(module => module.Name == "Fixtures").Globals.Single(global => global.Name == "Calculator_Mode");
        mode.Accessors.Select(accessor => accessor.Name + accessor.Shape).Should().Equal("get_Calculator_Mode() -> (string8 result)", "set_Calculator_Mode(string8 value) -> ()");
        flat.Modules.Select(module => module.Name).Should().Equal("Fixtures", "Fixtures.Kinds", "Fixtures.Left", "Fixtures.Right", "Fixtures.package_");
    }

    [Theory]
    [InlineData(ApiShape.ManyClasses)]
    [InlineData(ApiShape.OneClass)]
    [InlineData(ApiShape.OneName)]
    public void A_large_namespace_goes_on_in_further_modules(ApiShape shape)
    {
        byte[] assembly = GeneratedApi.Build(shape, 2500);
        IdlJson flat = Extract.From(assembly, Flat);
        flat.Modules.Select(module => module.Name).Should().StartWith(["Generated", "Generated_2", "Generated_3"]);
        GeneratorRules.FlatViolations(flat).Should().BeEmpty();
        ShouldHoldEachBindableMemberOnce(Extract.From(assembly), flat);
    }

    [Theory]
    [InlineData("Hostile", "")]
    [InlineData("Hostile", Flat)]
    [InlineData("Framework", "")]
    public void Text_from_an_assembly_stays_text(string sample, string options) => GeneratorRules.TextViolations(Extract.Sample(sample, options)).Should().BeEmpty();

    [Fact]
    public void So_does_the_name_of_the_file()
    {
        Extract.Sample("Hostile")["Documented"].Method("Run").Comment.Should().Contain("PWNED", "the attack must reach the comments for the test to mean anything");
        GeneratorRules.TextViolations(IdlJson.Parse(IdlExtractor.Extract(OddAssemblies.Hostile().Assembly, "a\nPWNED() \\u000a \" coding: utf-7.d\rll"))).Should().BeEmpty();
    }

    [Fact]
    public void No_two_common_namespaces_have_a_type_of_one_name() => Extract.Sample("Framework").Classes.Select(@class => @class.EntityPath["class"])
        .Select(name => (Namespace: name[..Math.Max(0, name.LastIndexOf('.'))], Name: name[(name.LastIndexOf('.') + 1)..])).Where(type => TypeWords.CommonNamespaces.Contains(type.Namespace))
        .GroupBy(type => (type.Name.Split('`')[0].Replace("+", "", StringComparison.Ordinal).ToUpperInvariant(), type.Name.Contains('`')), type => type.Namespace)
        .Where(group => group.Distinct().Count() > 1).Select(group => group.Key).Should().BeEmpty();
}
