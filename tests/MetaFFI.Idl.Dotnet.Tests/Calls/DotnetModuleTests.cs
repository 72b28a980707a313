using System.Text.Json.Nodes;
using MetaFFI.Idl.Dotnet.Tests.Calls.Host;
using static MetaFFI.Idl.Dotnet.Tests.Calls.Host.Stubs;
using CSharp = Calls.Overloads;

namespace MetaFFI.Idl.Dotnet.Tests.Calls;

[Collection(Stubs.Collection)]
public sealed class DotnetModuleTests
{
    /// <summary>The first of each is what the C# compiler chooses for the same literals. A host's integers are all 64 bits wide.</summary>
    public static TheoryData<string, string, object?[]> Overloads => new()
    {
        { CSharp.Number(5), "Number", [5L] },
        { CSharp.Number(5_000_000_000), "Number", [5_000_000_000] },
        { CSharp.Number(5.0), "Number", [5.0] },
        { CSharp.Number("five"), "Number", ["five"] },
        { CSharp.Small(5), "Small", [5L] },
        { CSharp.Small(70_000), "Small", [70_000L] },
        { CSharp.Text("a"), "Text", ["a"] },
        { CSharp.Text(true), "Text", [true] },
        { CSharp.Rest(1), "Rest", [1L] },
        { CSharp.Rest(1, 2), "Rest", [1L, 2L] },
        { CSharp.Rest(1, 2, 3, 4), "Rest", [1L, 2L, 3L, 4L] },
        { CSharp.Rest(), "Rest", [] },
        { CSharp.Generic(1), "Generic", [1L] },
        { CSharp.Generic("text"), "Generic", ["text"] },
        { CSharp.Generic<long>(1), "Generic<long>", [1L] },
        { CSharp.Generic<double>([1.5]), "Generic<double>", [new[] { 1.5 }] },
        { CSharp.Paint(global::Calls.Color.Green), "Paint", [1L] },
        { CSharp.Pay(2.5m), "Pay", [2.5] },
        { CSharp.Pair((2, "two"), new byte[3]), "Pair", [new object[] { 2L, "two" }, new byte[3]] },
        { "3 1 3.5 9 4", "Collect", [new[] { 1L, 2L }, new[] { "a", "a" }, new[] { new object[] { "pi", 3.5 } }, new byte[] { 8, 9 }, new[] { 4L }] },
    };

    [Theory]
    [MemberData(nameof(Overloads))]
    public void An_overload_is_chosen_as_in_csharp(string expected, string member, object?[] arguments) => Static("Calls.Overloads", member, arguments).Should().Be(expected);

    [Fact]
    public void A_constant_cannot_be_set() =>
        FluentActions.Invoking(() => Dotnet("SetStatic", "int", "MaxValue", 3L)).Should().Throw<Exception>().WithMessage("*MaxValue: it is read-only*");

    [Fact]
    public void Objects_are_made_read_set_and_called()
    {
        object? account = New("Calls.Account", "Ada");
        Dotnet("Set", account, "Balance", 10L);
        Call(account, "Deposit", 5L).Should().Be(15);
        (Dotnet("Get", account, "Owner"), Dotnet("Text", account), Dotnet("TypeName", account)).Should().Be(("Ada", "account of Ada", "Calls.Account"));
        (Dotnet("Is", account, "object"), Dotnet("Is", account, "System.IDisposable")).Should().Be((true, false));
        Dotnet("GetStatic", "int", "MaxValue").Should().Be(int.MaxValue);
        Dotnet("SetStatic", "Calls.Account", "Opened", 3L);
        Dotnet("GetStatic", "Calls.Account", "Opened").Should().Be(3);
        Static("System.Enum", "GetName", Dotnet("Type", "Calls.Color"), 1L).Should().Be("Green");
        Call(account, "Shout").Should().Be("ADA!");
        Call(Static("Calls.Sources", "Hidden"), "Greet").Should().Be("from an explicit implementation");
        Assert.Equal(new object[] { true, 12 }, Static("int", "TryParse", "12"));
    }

    [Fact]
    public void An_array_that_stays_in_dotnet_has_an_indexer()
    {
        object? grid = New("decimal[,]", 2L, 3L);
        Call(grid, "set_Item", 1L, 2L, 2.5);
        Call(Call(grid, "get_Item", 1L, 2L), "CompareTo", 2L).Should().Be(1);
    }

    [Fact]
    public void Linq_takes_the_hosts_functions()
    {
        object? list = New("System.Collections.Generic.List<int>", [new[] { 1L, 2L, 3L }]);
        object? odd = Call(list, "Where", new Callback("int32", "bool", values => [(int)values[0]! % 2 == 1]));
        Assert.Equal(new object[] { 1, 3 }, Dotnet("Items", odd));
        Call(list, "get_Item", 1L).Should().Be(2);
        Call(Dotnet("Callback", "System.Func<int, int>", new Callback("int32", "int32", values => [-(int)values[0]!])), "Invoke", 4L).Should().Be(-4);
    }

    [Fact]
    public void Sequences_tuples_and_memory_give_their_items()
    {
        Assert.Equal(new object[] { 1, "one" }, Dotnet("Items", Static("Calls.Sources", "Tuple")));
        Assert.Equal(new object[] { 1.0, 2.0 }, Dotnet("Items", Static("Calls.Sources", "Memory")));
        object? iterator = Dotnet("Iterate", Static("Calls.Sources", "Stream", 3L));
        Assert.Equal(new object[][] { [0, 1], [2], [] }, Enumerable.Range(0, 3).Select(_ => (object[])Dotnet("Next", iterator, 2)!));
    }

    [Fact]
    public void Whatever_csharp_can_await_is_awaited()
    {
        Dotnet("Await", Static("Calls.Sources", "Later", 7L)).Should().Be(7);
        Dotnet("Await", Static("Calls.Sources", "Nothing")).Should().BeNull();
        Dotnet("Await", Static("Calls.Sources", "Yield")).Should().BeNull();
        ErrorOf(() => Dotnet("Await", Static("Calls.Sources", "FailLater"))).Should().StartWith("System.TimeoutException: too late");
        Dotnet("Get", Dotnet("LastException"), "Message").Should().Be("too late");
    }

    [Fact]
    public void A_scope_releases_all_but_the_kept_and_dispose_releases_too()
    {
        object? before = Dotnet("HandleCount");
        Dotnet("BeginScope");
        object? lost = New("object");
        object? kept = Dotnet("Keep", New("System.IO.MemoryStream"));
        Dotnet("EndScope");
        ErrorOf(() => Dotnet("Text", lost)).Should().Contain("was released");

        object? reader = New("System.IO.StreamReader", kept);
        Dotnet("Dispose", reader);
        Dotnet("Get", kept, "CanRead").Should().Be(false);
        Dotnet("Release", kept);
        Dotnet("HandleCount").Should().Be(before);
        ErrorOf(() => Dotnet("EndScope")).Should().Contain("no open scope");
    }

    [Theory]
    [InlineData("System.Mth", "Abs", "*System.Mth*System.Math*")]
    [InlineData("System.Math", "Sqr", "*no such public static method*System.Math.Sqrt(double d)*")]
    [InlineData("System.Math", "Sqrt", "*no overload takes (the number 1, the number 1)*Sqrt(double d)*")]
    [InlineData("Calls.Overloads", "Tie", "*fit these alike*Tie(int first, long second)*Tie(long first, int second)*")]
    [InlineData("System.Collections.Generic.List<", "Any", "*List<*")]
    public void A_wrong_name_or_argument_gives_the_nearest_candidates(string type, string member, string error) =>
        ErrorOf(() => Static(type, member, 1L, 1L)).Should().Match(error);

    [Fact]
    public void A_type_name_is_limited_in_length_and_depth()
    {
        ErrorOf(() => New(new string('a', 5000))).Should().Contain("4096");
        ErrorOf(() => New(string.Concat(Enumerable.Repeat("System.Lazy<", 40)) + "int" + new string('>', 40))).Should().Contain("32");
    }

    [Fact]
    public void Java_makes_its_lists_and_its_null_by_calls()
    {
        var java = new Stubs(Fixture, Extract.Sample("Calls", "host=jvm"));
        object? arguments = java.Call("Dotnet_ListJoin", java.Call("Dotnet_List2", "Ada", java.Call("Dotnet_Null")), java.Call("Dotnet_List1", 3));
        java.Call("Dotnet_CallStatic", "Calls.Passing", "Greet", arguments).Should().Be(global::Calls.Passing.Greet("Ada", null!, 3));
    }

    /// <summary>The extractor cannot depend on the runtime, so it carries a copy of what it says of that class.</summary>
    [Fact]
    public void The_extractors_copy_of_the_module_is_that_of_the_runtime()
    {
        JsonNode idl = JsonNode.Parse(Extract.From(Places.Artifact("publish/MetaFFI.Runtime.Dotnet/MetaFFI.Runtime.Dotnet.dll")).Bytes)!;
        JsonArray methods = idl["modules"]![0]!["classes"]!.AsArray().Single()!["methods"]!.AsArray();
        string current = Path.Join(AppContext.BaseDirectory, "DotnetModule.json");
        File.WriteAllText(current, $"[\n{string.Join(",\n", methods.Select(method => method!.ToJsonString()))}\n]\n");
        JsonNode? copy = JsonNode.Parse(File.ReadAllText(Path.Join(Places.Root, "src/MetaFFI.Idl.Dotnet/Mapping/Flat/DotnetModule.json")));
        JsonNode.DeepEquals(copy, methods).Should().BeTrue("{0} should be copied over it", current);
    }

    private static object? Dotnet(string function, params object?[] arguments) => ForPython.Call("Dotnet_" + function, arguments);

    private static object? New(string type, params object?[] arguments) => Dotnet("New", type, arguments);

    private static object? Call(object? target, string member, params object?[] arguments) => Dotnet("Call", target, member, arguments);

    private static object? Static(string type, string member, params object?[] arguments) => Dotnet("CallStatic", type, member, arguments);
}
