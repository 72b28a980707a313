using System.Reflection;
using MetaFFI.Idl.Dotnet.Tests.Judges;

namespace MetaFFI.Idl.Dotnet.Tests.Mapping;

public sealed class OptionTests
{
    [Fact]
    public void Options_are_read_in_the_form_that_MetaFFI_uses() =>
        ExtractionOptions.Parse(" layout=flat, include=A.*;B , include=C,exclude=D,framework=net8.0,references=/a b;/c,docs=FALSE,inherited=true,delegates=callable,").Should().BeEquivalentTo(new ExtractionOptions
        {
            Layout = IdlLayout.Flat,
            Include = ["A.*", "B", "C"],
            Exclude = ["D"],
            Framework = "net8.0",
            References = ["/a b", "/c"],
            Docs = false,
            Inherited = true,
            Delegates = DelegateMapping.Callable,
        });

    [Theory]
    [InlineData("colour=red", "unknown option 'colour'; the options are layout, include, exclude, framework, references, docs, inherited, delegates")]
    [InlineData("layout=round", "unknown value 'round' for option 'layout'; the values are classes, flat")]
    [InlineData("docs=", "unknown value '' for option 'docs'; the values are true, false")]
    [InlineData("include=;", "option 'include' has no value")]
    [InlineData("include=A,B", "option 'B' is not of the form key=value")]
    public void A_wrong_option_is_an_error_that_lists_the_right_ones(string text, string message) =>
        Assert.Throws<ExtractionException>(() => ExtractionOptions.Parse(text)).Message.Should().StartWith(message);

    [Theory]
    [InlineData("include=Fixtures.Left.*", "Fixtures_Left_Timer")]
    [InlineData("include=*.Box", "Box_1", "Box_1_Label", "Box_1_Lid_1")]
    [InlineData("include=Fixtures.Kinds.Box`1+Label;*.D?g", "Box_1_Label", "Dog")]
    [InlineData("include=*.Visibility,exclude=*.Inner", "Visibility")]
    [InlineData("include=*.TryHalve", "Calculator")]
    public void Filters_choose_classes(string options, params string[] classes) => Extract.Sample("CSharp", options).Classes.Select(@class => @class.Name).Should().Equal(classes);

    [Theory]
    [InlineData("include=Fixtures.Calculator.Slot;Fixtures.Calculator.Tot*", "ReleaseCalculator", "get_Slot", "set_Slot", "get_Total", "set_Total")]
    [InlineData("include=Fixtures.Kinds.Point,exclude=*.#ctor;*.X", "ReleasePoint", "Twice")]
    public void Filters_choose_members(string options, params string[] members) => Extract.Sample("CSharp", options).Callables.Select(function => function.Name).Should().Equal(members);

    [Theory]
    [InlineData("", "include=*.Add*;Fixtures.Right.*;*.Value")]
    [InlineData("layout=flat,", "include=*.Add*;Fixtures.Right.*;*.Value")]
    [InlineData("layout=flat,", "exclude=Fixtures.Left.*;*.value")]
    public void A_filter_changes_no_name_or_index_of_what_it_keeps(string layout, string filter)
    {
        static IEnumerable<(string, string, int)> Identities(IdlJson idl) => idl.Callables.Select(function => (function.Path, function.Name, function.OverloadIndex));
        Identities(Extract.Sample("CSharp", layout + filter)).Should().NotBeEmpty().And.BeSubsetOf(Identities(Extract.Sample("CSharp", layout.TrimEnd(','))));
    }

    [Theory]
    [InlineData("include=Fixtures.Calculator;fixtures.kinds.dog", "include=fixtures.kinds.dog")]
    [InlineData("exclude=Fixtures.Calculator.Divide", "exclude=Fixtures.Calculator.Divide")]
    public void A_pattern_that_matches_nothing_is_an_error(string options, string pattern) =>
        Extract.ErrorOf(Places.Fixture("CSharp"), options).Should().Contain($": {pattern} matches nothing");

    [Fact]
    public void With_inherited_MemoryStream_has_the_members_of_Stream_and_they_bind()
    {
        ClassJson stream = Extract.From(Places.CoreLib, "inherited=true,include=System.IO.MemoryStream")["MemoryStream"];
        stream.Method("ReadExactly", "(System.Span{System.Byte})").Tags["inherited_from"].Should().Be("System.IO.Stream");
        stream.Field("Null").Tags.Text().Should().Be("inherited_from=System.IO.Stream readonly static");
        stream.Method("Flush").Tags.Should().NotContainKey("inherited_from");
        stream.Methods.Select(method => method.Name).Order().Should().Equal(typeof(MemoryStream)
            .GetMethods(BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.FlattenHierarchy)
            .Where(method => !method.IsSpecialName && method.DeclaringType != typeof(object)).Select(method => method.Name).Order());
        ReflectionJudgeTests.ShouldAllBind(stream.Callables, null);
    }

    [Fact]
    public void Inherited_members_have_their_type_arguments_filled_in_and_are_hidden_as_in_CSharp()
    {
        IdlJson idl = Extract.Sample("CSharp", "inherited=true");
        FieldJson last = idl["Heir"].Field("Last");
        (last.Type, last.Tags.Text(), last.Getter!.Parameters[0].TypeAlias).Should().Be(("int32", "inherited_from=Fixtures.Dependency.Store<int>", "Fixtures.Heir"));
        idl["Heir"].Method("Find").Tags.Should().NotContainKey("inherited_from");
        idl["Heir"].Method("Reset").Tags.Should().Contain("generic_parameters", "TKey");
        idl["Derived"].Methods.Select(method => $"{method.Name}{method.OverloadIndex} {method.EntityPath["class"]}")
            .Should().Equal("Hidden0 Fixtures.Derived", "Kept1 Fixtures.Base", "Kept2 Fixtures.Derived", "get_Item0 Fixtures.Derived", "set_Item0 Fixtures.Base");
        idl["ISolid"].Method("CompareTo").Shape.Should().Be("(handle this_instance, int32 other) -> (int32 result)");
        ReflectionJudgeTests.ShouldAllBind(idl.Callables, Places.Fixture("CSharp"));
    }
}
