using MetaFFI.Idl.Dotnet.Tests.Calls.Host;
using static MetaFFI.Idl.Dotnet.Tests.Calls.Host.Stubs;

namespace MetaFFI.Idl.Dotnet.Tests.Calls;

/// <summary>After each, the next call works.</summary>
[Collection(Stubs.Collection)]
public sealed class BadCallTests : IDisposable
{
    public void Dispose() => Stubs.Flat.Call("Work_Add_int_int", 2, 3).Should().Be(5);

    [Theory]
    [InlineData("Echo_Byte_byte", 256, "*Echo.Byte(byte*parameter 'value'*256 is out of range for byte")]
    [InlineData("Echo_UInt_uint", -1, "*parameter 'value'*-1 is out of range for uint")]
    [InlineData("Echo_Int_int", 1.5, "*parameter 'value'*1.5 is out of range for int")]
    [InlineData("Echo_Long_long", double.NaN, "*NaN is out of range for long")]
    [InlineData("Echo_Float_float", 1e300, "*out of range for float")]
    [InlineData("Echo_Int_int", "five", "*Echo.Int(int*parameter 'value': expected int, but got a string")]
    [InlineData("Echo_Int_int", null, "*parameter 'value': null is not a value of int")]
    [InlineData("Echo_Text_string", true, "*parameter 'value': expected string, but got a bool")]
    [InlineData("Account_get_Owner", null, "*Account.*Owner*parameter 'this_instance': the instance is null")]
    public void A_value_that_does_not_fit_names_the_member_and_the_parameter(string function, object? value, string error) =>
        ErrorOf(() => Stubs.Flat.Call(function, [value])).Should().Match(error);

    [Fact]
    public void A_wrong_released_forged_or_foreign_handle_is_refused()
    {
        var account = (Handle)Stubs.Flat.Call("Account_New_string", "Ada")!;
        static string OwnerError(object? handle) => ErrorOf(() => Stubs.Flat.Call("Account_get_Owner", handle));
        OwnerError(Stubs.Flat.Call("Counter_New")).Should().Match("*'this_instance': expected Calls.Account, but got a Calls.Counter");
        OwnerError(account with { Runtime = 3958232544 }).Should().Match("*'this_instance': the handle is foreign*Go*");
        OwnerError(new Handle(0x7F0012345678)).Should().Contain("is not a handle that .NET gave out");
        Stubs.Flat.Call("Account_get_Owner", account with { Runtime = 5423631039 }).Should().Be("Ada", "C++ sends a handle back as its own");

        Stubs.Flat.Call("Account_ReleaseHandle", account);
        Stubs.Flat.Call("Account_New_string", "in the same place");
        OwnerError(account).Should().EndWith("'this_instance': the handle was released");
        ErrorOf(() => Stubs.Flat.Call("Account_ReleaseHandle", account)).Should().Contain("was released");
    }

    [Fact]
    public void A_wrong_count_or_declaration_is_refused()
    {
        const string Add = "class=Calls.Work,callable=Add";
        ErrorOf(() => Stubs.Flat.Call("Work_Add_int_int", 1)).Should().Match("*Work.Add(*2 arguments*called with 1*");
        ErrorOf(() => Entity.Load(Fixture, Add, "int32", "int32")).Should().Match("*Work.Add(*takes 2 arguments (a, b), but 1 were declared");
        ErrorOf(() => Entity.Load(Fixture, Add, "int32 int32", "string8")).Should().Match("*'result' is int, but was declared as string8");
        ErrorOf(() => Entity.Load(Fixture, Add, "int32 int32", "int8").Call(100, 100)).Should().Match("*return value 'result'*200 does not fit*int8");
        ErrorOf(() => Stubs.Flat.Call("Echo_Int_int", new Xllr.Slot(1 << 11, 0, false))).Should().Contain("is not the type of a value");
    }

    [Fact]
    public void A_bad_item_or_a_ragged_grid_is_refused()
    {
        ErrorOf(() => Entity.Load(Fixture, "class=Calls.Echo,callable=Bytes", "any", "any").Call([new[] { 1, 300 }])).Should().Match("*'value'*300 is out of range for byte*");
        ErrorOf(() => Entity.Load(Fixture, "class=Calls.Echo,callable=Grid", "any", "any").Call([new double[][] { [1, 2], [3] }])).Should().Match("*'value'*must all have one length");
    }

    [Fact]
    public unsafe void A_list_that_holds_itself_or_is_over_64_deep_is_refused()
    {
        static object Nested(int depth) => depth == 0 ? 1 : new[] { Nested(depth - 1) };
        Stubs.Flat.Call("Echo_TypeOf_object", Nested(64)).Should().BeOfType<string>();
        ErrorOf(() => Stubs.Flat.Call("Echo_TypeOf_object", Nested(65))).Should().Match("*'value'*limit of 64 levels");

        Xllr.Slot list = Wire.Write(new object[] { 1 }, new HostType("any"));
        ((Xllr.Slots*)list.Bits)->All[0] = list;
        long outstanding = Xllr.Outstanding;
        ErrorOf(() => Stubs.Flat.Call("Echo_TypeOf_object", list)).Should().Contain("holds itself");
        Xllr.Outstanding.Should().Be(outstanding - 2, "the list and its items are freed, once");
    }

    [Fact]
    public void An_exception_has_its_type_causes_and_stack_without_our_frames() =>
        ErrorOf(() => Stubs.Flat.Call("Passing_Fail_string", "it broke")).Should()
            .Match("System.InvalidOperationException: it broke*System.FormatException: the inner cause*at Calls.Passing.Fail(*").And.NotContain("MetaFFI");

    [Fact]
    public void A_call_that_fails_on_its_second_result_leaves_no_handle_behind()
    {
        object? before = ForPython.Call("Dotnet_HandleCount");
        ErrorOf(() => Entity.Load(Fixture, "class=Calls.Passing,callable=Open", "", "handle string8").Call()).Should().Match("*return value 'text'*NUL*");
        ForPython.Call("Dotnet_HandleCount").Should().Be(before);
    }
}
