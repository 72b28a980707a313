using MetaFFI.Idl.Dotnet.Tests.Calls.Host;
using static MetaFFI.Idl.Dotnet.Tests.Calls.Host.Stubs;

namespace MetaFFI.Idl.Dotnet.Tests.Calls;

[Collection(Stubs.Collection)]
public sealed class CallbackTests
{
    private static readonly Callback Failing = new("", "", _ => throw new InvalidOperationException("the host's own error"));

    [Fact]
    public void Calls_nest()
    {
        Entity apply = Load("Apply", "callable int32", "int32");
        Callback? factorial = null;
        factorial = new Callback("int32", "int64", values => [values[0] is int n and > 1 ? n * (long)(int)apply.Call(factorial, n - 1)! : 1L]);
        apply.Call(factorial, 6).Should().Be(720);
    }

    [Fact]
    public void A_callback_may_come_from_another_thread() =>
        Load("OnThePool", "callable int32", "int32").Call(new Callback("int32", "int32", _ => [Environment.CurrentManagedThreadId]), 0)
            .Should().NotBe(Environment.CurrentManagedThreadId);

    [Fact]
    public void A_callback_gives_its_out_values_after_its_result() =>
        Load("Parse", "callable string8", "int32").Call(new Callback("string8", "bool int32", values => [true, ((string)values[0]!).Length]), "four").Should().Be(4);

    [Fact]
    public void The_hosts_error_is_an_exception_in_dotnet_and_comes_back_with_its_text()
    {
        Load("Catch", "callable", "string8").Call(Failing).As<string>().Should().Contain("the host's own error");
        ErrorOf(() => Load("Run", "callable", "").Call(Failing)).Should().Contain("the host's own error");
    }

    [Fact]
    public void A_callback_that_does_not_fit_is_refused()
    {
        Entity apply = Load("Apply", "callable int32", "int32");
        ErrorOf(() => apply.Call(Failing, 1)).Should().Match("*parameter 'function'*Func<int, int>*");
        ErrorOf(() => apply.Call(new Callback("int32", "string8", _ => ["text"]), 1)).Should().Contain("expected int, but got a string");
    }

    [Fact]
    public void Passing_the_same_function_again_removes_a_handler()
    {
        var seen = new List<object?>();
        var handler = new Callback("string8", "", values =>
        {
            seen.AddRange(values);
            return [];
        });
        object? account = Stubs.Flat.Call("Account_New_string", "Ada");
        foreach (string accessor in (string[])["add", "remove"])
        {
            Entity.Load(Fixture, $"class=Calls.Account,callable={accessor}_Changed,instance_required", "handle callable").Call(account, handler);
            Stubs.Flat.Call("Account_Deposit_int", account, 5);
        }

        seen.Should().Equal("Ada: 5");
    }

    [Fact]
    public void A_delegate_is_a_callable_or_a_handle_that_can_be_passed_or_made_callable()
    {
        Load("Adder", "int32", "callable").Call(2).As<Entity>().Call(40).Should().Be(42);
        var adder = (Handle)Load("Adder", "int32", "handle").Call(3)!;
        Load("Apply", "handle int32", "int32").Call(adder, 4).Should().Be(7);
        Entity.FromDelegate(adder, new("int64"), new("int64")).Call(5L).Should().Be(8L);
        ErrorOf(() => Entity.FromDelegate((Handle)Stubs.Flat.Call("Counter_New")!, new("int32"), new("int32"))).Should().Contain("handle of a delegate");
    }

    private static Entity Load(string member, string parameters, string results) => Entity.Load(Fixture, $"class=Calls.Callbacks,callable={member}", parameters, results);
}
