namespace MetaFFI.Idl.Dotnet.Tests.Mapping;

/// <summary>Roslyn judges every type; these keep the hard ones in sight, with the tags that it has no say on.</summary>
public sealed class TypeTests
{
    [Theory]
    [InlineData("Char", "char16", 0, "char", "")]
    [InlineData("Text", "string8", 0, "System.ReadOnlySpan<char>", "")]
    [InlineData("NInt", "int64", 0, "nint", "")]
    [InlineData("Sizes", "size_array", 1, "nuint[]", "")]
    [InlineData("ForeignEnum", "int16", 0, "Fixtures.Dependency.Level", "enum")]
    [InlineData("ForeignNestedEnum", "uint8", 0, "Fixtures.Dependency.Outer.Nested", "enum")]
    [InlineData("ForwardedEnum", "int32", 0, "System.DayOfWeek", "enum")]
    [InlineData("Dynamics", "handle", 0, "System.Collections.Generic.List<dynamic[]>", "")]
    [InlineData("MaybeInt", "any", 0, "int?", "nullable")]
    [InlineData("MaybeString", "string8", 0, "string", "nullable")]
    [InlineData("MaybeStrings", "string8_array", 1, "string[]", "nullable_alias=string?[]")]
    [InlineData("Jagged", "int32_array", 2, "int[][]", "")]
    [InlineData("Grids", "float64_array", 3, "double[][,]", "rectangular")]
    [InlineData("Rows", "int32_array", 2, "System.Span<int[]>", "")]
    [InlineData("ForeignDelegate", "handle", 0, "Fixtures.Dependency.Notify", "callable nullable")]
    [InlineData("Delegates", "handle_array", 1, "Fixtures.Kinds.Transform[]", "callable")]
    [InlineData("FunctionPointer", "handle", 0, "delegate*<ref int, in long, out string, void>", "")]
    [InlineData("NativeFunctionPointer", "handle", 0, "delegate* unmanaged[Cdecl]<int, int>", "")]
    [InlineData("Decimal", "handle", 0, "decimal", "")]
    [InlineData("Keys", "handle", 0, "System.Collections.Generic.Dictionary<string, int?>.KeyCollection", "nullable")]
    [InlineData("LongTuple", "handle", 0, "(int A, (int B, int C) Inner, int, int, int, int, int, int H, (int, int J) I)", "")]
    public void A_type_maps_as_the_contract_says(string field, string type, int dimensions, string alias, string tags)
    {
        FieldJson actual = Extract.Fixtures["Types"].Field(field);
        (actual.Type, actual.Dimensions, actual.TypeAlias, actual.Tags.Text()).Should().Be((type, dimensions, alias, tags));
    }

    [Fact]
    public void Type_parameters_are_any_with_the_nullability_that_was_written() =>
        Extract.Fixtures["Types_2"].Fields.Select(field => (field.Type, field.TypeAlias, field.Tags.Text()))
            .Should().Equal(("any_array", "T[]", ""), ("any_array", "TStruct?[]", ""), ("any", "T", "nullable"), ("any", "TStruct", ""));

    [Fact]
    public void With_the_option_a_single_delegate_is_callable()
    {
        ClassJson types = Extract.Sample("CSharp", "delegates=callable")["Types"];
        (types.Field("OwnDelegate").Type, types.Field("GenericDelegate").Type, types.Field("Delegates").Type).Should().Be(("callable", "callable", "handle_array"));
    }

    [Fact]
    public void A_missing_dependency_is_tagged_and_never_fatal()
    {
        using var folder = new ScratchFolder();
        IdlJson idl = Extract.From(folder.Copy(Places.Fixture("CSharp")));

        idl.Module.Tags["unresolved"].Should().Be("Fixtures.Dependency");
        (idl["Types"].Field("ForeignEnum").Type, idl["Types"].Field("ForeignEnum").Tags.Text()).Should().Be(("handle", "unresolved"));
        idl["Types"].Field("ForeignDelegate").Tags.Text().Should().Be("nullable");
        idl["Parameters"].Method("Run").Tags.Text().Should().Be("async=void", "an attribute whose enum is missing is not decoded");
    }
}
