namespace MetaFFI.Idl.Dotnet.Tests.Mapping;

public sealed class MethodTests
{
    private static readonly IdlJson Idl = Extract.Fixtures;

    [Theory]
    [InlineData("Animal", "Sound", "abstract")]
    [InlineData("Animal", "Legs", "virtual")]
    [InlineData("Animal", "Dispose", "")]
    [InlineData("Dog", "Legs", "override sealed")]
    [InlineData("Point", "Twice", "readonly")]
    [InlineData("Box_1", "Convert", "generic_parameters=TOut")]
    [InlineData("Wolf", "Hunt", "experimental")]
    [InlineData("Calculator", "op_Addition", "operator static")]
    [InlineData("Calculator", "get_Slot", "indexer")]
    [InlineData("Calculator", "remove_Changed", "event")]
    [InlineData("Calculator", "Sum", "static varargs")]
    [InlineData("Parameters", "ParamsSpan", "varargs")]
    [InlineData("Parameters", "OutArray", "")]
    [InlineData("Parameters", "Run", "async=void")]
    [InlineData("Parameters", "Load", "async=System.Collections.Generic.List<int> pure")]
    [InlineData("Native", "Cosine", "native_library=libm.so.6 native_symbol=cos static")]
    [InlineData("Native", "Twice", "native_export=fixture_twice static unbindable=UnmanagedCallersOnly")]
    [InlineData("Parameters", "Walk", "unbindable=ref struct")]
    [InlineData("Parameters", "Variadic", "unbindable=__arglist")]
    [InlineData("Cursor", "Advance", "unbindable=ref struct")]
    [InlineData("Cursor", "Limit", "static")]
    [InlineData("IShape", "Make", "abstract static unbindable=static abstract member")]
    [InlineData("Extensions", "Classic", "extension=string static")]
    [InlineData("Extensions", "Twice", "extension=string static")]
    [InlineData("Extensions", "Greeting", "extension=string static")]
    [InlineData("Extensions", "get_IsBlank", "extension=string static")]
    [InlineData("Extensions", "get_Head", "extension=System.Collections.Generic.List<T> generic_parameters=T static")]
    public void A_method_is_tagged_with_what_it_is(string @class, string method, string tags) => Idl[@class].Method(method).Tags.Text().Should().Be(tags);

    [Theory]
    [InlineData("Animal", "unbindable=constructor of an abstract class")]
    [InlineData("Cursor", "implicit unbindable=ref struct")]
    [InlineData("Settings", "")]
    public void A_constructor_is_tagged_with_what_it_is(string @class, string tags) => Idl[@class].Constructors.Single().Tags.Text().Should().Be(tags);

    [Theory]
    [InlineData("Calculator", "TryHalve", "(int32 value) -> (bool result, int32 result_out)")]
    [InlineData("Calculator", "Swap", "(int32 left, int32 right) -> (int32 left_out, int32 right_out)")]
    [InlineData("Calculator", "Split", "(int32 value) -> (int32 result, string8 sign)")]
    [InlineData("Calculator", "First", "(handle this_instance) -> (int32 result)")]
    [InlineData("Calculator", "set_Slot", "(handle this_instance, int32 index, int32 value) -> ()")]
    [InlineData("Parameters", "Fill", "(handle this_instance, uint8_array buffer, uint8_array source) -> (uint8_array buffer_out)")]
    [InlineData("Parameters", "OutArray", "(handle this_instance, int32_array values, int32 count, string8_array last) -> (int32 count_out)")]
    [InlineData("Parameters", "Clashes", "(handle this_instance, int32 result_in, int32 this_instance_in, int32 value, int32 value_out) -> (int32 result, int32 value_out_2)")]
    public void Parameters_and_return_values_are_placed_by_how_they_are_passed(string @class, string method, string shape) => Idl[@class].Method(method).Shape.Should().Be(shape);

    [Fact]
    public void The_way_of_passing_is_tagged()
    {
        Idl["Calculator"].Method("Split").Arguments.Select(each => each.Tags.Text()).Should().Equal("by_ref=in", "", "by_ref=out position=0");
        Idl["Parameters"].Method("Fill").Arguments.Select(each => each.Tags.Text()).Should().Equal("", "by_ref=ref", "", "by_ref=ref");
        Idl["Parameters"].Method("Peek").Parameter("value").Tags.Text().Should().Be("by_ref=in ref_readonly");
        Idl["Calculator"].Method("Sum").Parameter("values").Tags.Text().Should().Be("varargs");
    }

    [Fact]
    public void Defaults_are_written_as_in_CSharp()
    {
        Idl["Parameters"].Method("Defaults").Parameters[1..].Select(parameter => parameter.Tags["default"])
            .Should().Equal("-3", "\"a\\\"b\\n\"", "null", "1.5", "2.50", "'\\''", "true", "default", "default", "null", "5", "float.NegativeInfinity");
        Idl["Parameters"].Method("Date").Parameter("when").Tags["default"].Should().Be("new System.DateTime(2000, 1, 2, 3, 4, 5)");
    }

    [Fact]
    public void Only_optional_parameters_at_the_end_are_optional() =>
        Idl["Parameters"].Method("OptionalFirst").Parameters.Select(parameter => (parameter.IsOptional, parameter.Tags.Text()))
            .Should().Equal((false, ""), (false, "default=4"), (false, ""), (true, "default=5"));

    [Fact]
    public void Overloads_are_numbered_by_parameter_count_and_then_signature()
    {
        Idl["Calculator"].Methods.Where(method => method.Name is "Add" or "Sum").Select(method => (method.OverloadIndex, method.EntityPath["signature"])).Should().Equal(
            (1, "(System.Int32)"), (2, "(System.Double;System.Double)"), (3, "(System.Int32;System.Int32)"), (4, "(System.String;System.String)"), (0, "(System.Int32[])"));
        Idl["Calculator"].Constructors.Select(constructor => (constructor.Name, constructor.OverloadIndex)).Should().Equal(("Calculator", 1), ("Calculator", 2), ("Calculator", 3));
    }

    [Theory]
    [InlineData("CSharp", "Parameters", "Call", "()~System.Void", "(delegate*(System.Int32){System.Void})~System.Void", "(delegate*(System.Int64){System.Void})~System.Void")]
    [InlineData("CSharp", "Parameters", "Only", "(;System.Int32)")]
    [InlineData("CSharp", "Box_1", "Convert", "``1(System.Func{`0;``0})")]
    [InlineData("Oddities", "Overloads", "ByReturn", "()~System.Int32", "()~System.String")]
    [InlineData("Oddities", "Overloads", "ByModifier", "(System.Int32!System.Runtime.CompilerServices.IsLong)~System.Void", "(System.Int32)~System.Void")]
    [InlineData("Oddities", "Overloads", "Modified", "(System.Int32)")]
    [InlineData("Oddities", "Overloads", "Twin", "()~System.Void#1", "()~System.Void#2")]
    public void A_signature_is_extended_only_where_it_is_not_unique(string sample, string @class, string name, params string[] signatures) =>
        Extract.Sample(sample)[@class].Methods.Where(method => method.Name == name).Select(method => method.EntityPath["signature"]).Should().Equal(signatures);

    [Fact]
    public void Parameters_without_a_usable_name_get_one()
    {
        Extract.Sample("Oddities")["Overloads"].Method("Unnamed").Parameters.Select(each => each.Name).Should().Equal("p0", "p1", "p0_2", "same", "same_2");
        Extract.Sample("FSharp")["Functions"].Method("add_two__please", "(System.Int32;System.Int32)").Parameters.Select(each => each.Name).Should().Equal("first_one", "first_one_2");
    }

    [Fact]
    public void What_MetaFFI_would_split_or_expand_is_percent_encoded() =>
        Extract.Sample("FSharp")["Functions"].Methods.Select(method => method.EntityPath["callable"]).Should().Contain(["100%25%20%22sure%22%20%3D%20%24HOME%5C", "add%20two%2C%20please"]);

    [Fact]
    public void A_call_that_MetaFFI_cannot_hold_is_unbindable() =>
        Extract.Sample("Oddities")["Overloads"].Method("Crowded").Tags["unbindable"].Should().Be("more than 127 parameters or return values");

    [Fact]
    public void A_property_whose_getter_takes_the_instance_is_a_method()
    {
        FunctionJson isNone = Extract.Sample("FSharp.Core")["FSharpOption_1"].Method("get_IsNone");
        (isNone.Tags["doc_id"], isNone.Parameters.Length, isNone.InstanceRequired).Should().Be(("P:Microsoft.FSharp.Core.FSharpOption`1.IsNone", 1, false));
    }

    [Fact]
    public void Accessors_of_indexers_and_events_carry_the_id_of_their_source()
    {
        Idl["Calculator"].Method("set_Slot").Tags["doc_id"].Should().Be("P:Fixtures.Calculator.Slot(System.Int32)");
        Idl["Calculator"].Method("add_Changed").Tags["doc_id"].Should().Be("E:Fixtures.Calculator.Changed");
        Extract.Sample("VisualBasic")["Sheet"].Method("get_Cell").Shape.Should().Be("(handle this_instance, int32 row, int32 column) -> (string8 result)");
    }
}
