namespace MetaFFI.Idl.Dotnet.Tests.Mapping;

public sealed class FieldTests
{
    private static readonly IdlJson Idl = Extract.Fixtures;

    [Theory]
    [InlineData("Calculator", "Total", "", "get_Total set_Total")]
    [InlineData("Calculator", "Start", "readonly", "get_Start")]
    [InlineData("Calculator", "Instances", "static", "get_Instances set_Instances")]
    [InlineData("Calculator", "Doubled", "", "get_Doubled")]
    [InlineData("Calculator", "Secret", "", "set_Secret")]
    [InlineData("Constants", "Answer", "const static value=42", "get_Answer")]
    [InlineData("Constants", "NotConstant", "readonly static", "get_NotConstant")]
    [InlineData("Access", "None", "const enum static value=0", "get_None")]
    [InlineData("Settings", "Name", "required", "get_Name set_Name")]
    [InlineData("Base", "Both", "virtual", "get_Both set_Both")]
    [InlineData("Wolf", "Volume", "deprecated=Too loud.", "get_Volume set_Volume")]
    [InlineData("Cursor", "Position", "unbindable=ref struct", "get_Position set_Position")]
    [InlineData("IShape", "Unit", "abstract static unbindable=static abstract member", "get_Unit")]
    public void A_field_has_its_tags_and_its_public_accessors(string @class, string name, string tags, string accessors)
    {
        FieldJson field = Idl[@class].Field(name);
        (field.Tags.Text(), string.Join(' ', field.Accessors.Select(accessor => accessor.Name))).Should().Be((tags, accessors));
    }

    [Theory]
    [InlineData("CSharp", "Constants", "Largest", "18446744073709551615")]
    [InlineData("CSharp", "Constants", "NotANumber", "double.NaN")]
    [InlineData("CSharp", "Constants", "NegativeZero", "-0.0")]
    [InlineData("CSharp", "Constants", "Tenth", "0.1")]
    [InlineData("CSharp", "Constants", "Price", "-79228162514264337593543950.335")]
    [InlineData("CSharp", "Constants", "Half", "'\\uD800'")]
    [InlineData("CSharp", "Constants", "Text", "\"é\\t\\uDC00😀\\\\\"")]
    [InlineData("CSharp", "Constants", "Nothing", "null")]
    [InlineData("VisualBasic", "Sheet", "Epoch", "new System.DateTime(2000, 1, 2, 3, 4, 5)")]
    [InlineData("VisualBasic", "Sheet", "Rate", "1.25")]
    [InlineData("FSharp", "Letter", "A", "'a'")]
    public void A_constant_is_exact(string sample, string @class, string name, string value) =>
        Extract.Sample(sample)[@class].Field(name).Tags.Should().Contain("value", value).And.Contain("const", "true");

    [Fact]
    public void Accessors_have_complete_paths()
    {
        Idl["Calculator"].Field("Total").Setter!.Path.Should().Be("assembly=Fixtures.CSharp,class=Fixtures.Calculator,field=Total,instance_required=true,setter=true");
        Idl["Calculator"].Field("Mode").Getter!.Path.Should().Be("assembly=Fixtures.CSharp,class=Fixtures.Calculator,getter=true,property=Mode");
        Idl["Calculator"].Field("Label").Accessors.Select(accessor => accessor.Tags.Text()).Should().Equal("", "init_only");
        Idl["Derived"].Field("Both").Accessors.Select(accessor => (accessor.EntityPath["class"], accessor.Tags.Text())).Should().Equal(("Fixtures.Derived", ""), ("Fixtures.Base", "inherited_from=Fixtures.Base"));
    }

    [Fact]
    public void Fields_that_would_share_a_name_are_told_apart()
    {
        Extract.Sample("Oddities")["Overloads"].Fields.Select(field => (field.Name, field.Getter!.EntityPath["signature"])).Should().Equal(("Same", "~System.Int32"), ("Same_2", "~System.String"));
        Extract.Sample("FSharp")["Odd_name"].Fields.Select(field => (field.Name, field.Getter!.EntityPath["property"])).Should().Equal(("Some_value", "Some_value"), ("Some_value_2", "Some%20value"));
    }
}
