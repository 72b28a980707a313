using System.Reflection;
using MetaFFI.Idl.Dotnet.Tests.Calls.Host;
using MetaFFI.Idl.Dotnet.Tests.Judges;
using static MetaFFI.Idl.Dotnet.Tests.Calls.Host.Stubs;

namespace MetaFFI.Idl.Dotnet.Tests.Calls;

[Collection(Stubs.Collection)]
public sealed class BindingTests
{
    public static IEnumerable<object[]> Corpus => ((string[])["Calls", "CSharp", "FSharp", "VisualBasic", "Newtonsoft", "CoreLib"])
        .SelectMany(sample => (object[][])[[sample, ""], [sample, "layout=flat"]]);

    public static TheoryData<string> StoredFiles => new([.. Directory.GetFiles(Places.StoredIdl)
        .Select(file => Path.GetFileName(file))]);

    [Theory]
    [MemberData(nameof(Corpus))]
    public void Every_path_binds_unless_it_is_unbindable_or_lacks_type_arguments(string sample, string options)
    {
        FunctionJson[] bindable = [.. Extract.Sample(sample, options).Callables.Where(function => !function.Tags.ContainsKey("unbindable"))];
        string[] refusals = [.. bindable.Where(function => !LacksTypeArguments(function)).Select(function => RefusalOf(Samples.PathOf(sample), function)).OfType<string>()];
        bindable.Should().NotBeEmpty();
        refusals.Take(10).Should().BeEmpty();
    }

    /// <summary>The judge is reflection. Each static method of these classes that takes plain values is called both ways.</summary>
    [Theory]
    [InlineData("CoreLib", "Math MathF Convert BitConverter Char Int32 Int64 UInt16 Double String Path BitOperations")]
    [InlineData("Newtonsoft", "JsonConvert")]
    public void Results_and_exceptions_are_those_of_the_same_call_in_csharp(string sample, string classes)
    {
        var random = new Random(10);
        var binder = new PathBinder(Samples.PathOf(sample));
        int compared = 0;
        foreach (FunctionJson function in Extract.Sample(sample).Classes.Where(each => classes.Split(' ').Contains(each.Name)).SelectMany(each => each.Methods))
        {
            if (binder.Bind(function.Path) is [MethodInfo { IsStatic: true, IsGenericMethod: false } method] && IsPlain(method.ReturnType)
                && method.GetParameters() is { Length: > 0 } parameters && parameters.All(parameter => IsPlain(parameter.ParameterType)))
            {
                object[] arguments = [.. parameters.Select(parameter => Convert.ChangeType(random.Next(48, 58), parameter.ParameterType, null))];
                Entity entity = Entity.Load(Samples.PathOf(sample), function);
                Outcome(() => entity.Call(arguments)).Should().Be(Outcome(() => method.Invoke(null, BindingFlags.DoNotWrapExceptions, null, arguments, null)), function.Path);
                compared++;
            }
        }

        compared.Should().BeGreaterThan(10);
    }

    [Theory]
    [MemberData(nameof(StoredFiles))]
    public void The_stored_idl_of_every_release_binds_and_calls(string file)
    {
        var idl = IdlJson.Parse(File.ReadAllBytes(Path.Join(Places.StoredIdl, file)));
        string module = Places.Fixture("CSharp");
        idl.Callables.Select(function => RefusalOf(module, function)).Should().NotBeEmpty().And.AllBe(null);
        FunctionJson add = idl.Callables.Single(function => function.Path.Contains("callable=Add,", StringComparison.Ordinal) && function.Path.EndsWith("(System.Int32;System.Int32)", StringComparison.Ordinal));
        object?[] instance = add.EntityPath.ContainsKey("instance_required") ? [Entity.Load(module, "class=Fixtures.Calculator,callable=.ctor", "", "handle").Call()] : [];
        Entity.Load(module, add, $",metaffi_guest_lib={idl.MetaffiGuestLib}").Call([.. instance, 2, 3]).Should().Be(5);
    }

    [Theory]
    [InlineData("class=System.Math,callable=Sqrt", "float64", "float64", 6.25, 2.5)]
    [InlineData("class=System.Math,callable=Abs", "int16", "int16", (short)-3, (short)3)]
    [InlineData(" class = System.Math , callable = Abs , signature = (System.Int64)", "int32", "any", -3, 3L)]
    [InlineData("class=System.String,property=Length,getter,instance_required", "string8", "int32", "four", 4)]
    [InlineData("class=System.Uri,callable=EscapeDataString", "string8", "string8", "a b", "a%20b")]
    public void A_path_typed_by_hand_binds(string path, string parameter, string result, object argument, object expected) =>
        Entity.Load("System.Runtime", path, parameter, result).Call(argument).Should().Be(expected);

    [Fact]
    public void A_tie_lists_paths_that_can_be_pasted()
    {
        string[] listed = ErrorOf(() => Entity.Load(Fixture, "class=Calls.Overloads,callable=Tie", "int16 int16", "string8")).Split('\n', StringSplitOptions.TrimEntries)[1..];
        listed.Select(path => Entity.Load(Fixture, path, "int16 int16", "string8").Call(1, 1)).Should().BeEquivalentTo(["first", "second"]);
    }

    [Theory]
    [InlineData("class=Calls.Work,callable=Ad", "*Calls.Work has no such public member*callable=Add,*")]
    [InlineData("class=Calls.Wrok,callable=Add", "*Calls.Wrok*Calls.Work*")]
    [InlineData("assembly=Nowhere,class=Calls.Work,callable=Add", "*the assembly Nowhere was not found*")]
    [InlineData("class=Calls.Work,method=Add", "*'method' is not a key*")]
    [InlineData("class=Calls.Process,callable=Churn", "*no such public member*")]
    [InlineData("", "*it needs a class*")]
    public void A_miss_says_what_is_missing(string path, string error) => ErrorOf(() => Entity.Load(Fixture, path)).Should().Match(error);

    [Fact]
    public void A_path_from_a_stub_binds_at_its_first_call()
    {
        var gone = Entity.Load(Fixture, "class=Calls.Work,callable=Gone,metaffi_guest_lib=Calls");
        ErrorOf(() => gone.Call()).Should().Contain("no such public member");
    }

    [Fact]
    public void An_instance_gives_the_type_arguments_of_its_class()
    {
        var count = Entity.Load("System.Runtime", "class=System.Collections.Generic.List`1,property=Count,getter,instance_required", "handle", "int32");
        count.Call(Stubs.Flat.Call("Work_ListOfDoubles")).Should().Be(100_000);
        count.Call(ForPython.Call("Dotnet_New", "System.Collections.Generic.List<string>", null)).Should().Be(0);
    }

    [Fact]
    public void Globals_indexers_and_operators_work()
    {
        Stubs.Flat.Call("set_Account_Opened", 7);
        Stubs.Flat.Call("get_Account_Opened").Should().Be(7);
        var json = new Stubs("Newtonsoft.Json@13.0.3", Extract.Sample("Newtonsoft", "layout=flat"));
        object? order = json.Call("JObject_Parse_string", """{"id": 7}""");
        json.Call("JObject_set_Item_string_JToken", order, "id", json.Call("JToken_op_Implicit_int_to_JToken", 8));
        json.Call("JToken_op_Explicit_JToken_to_int", json.Call("JObject_get_Item_string", order, "id")).Should().Be(8);
    }

    internal static bool LacksTypeArguments(FunctionJson function) =>
        function.EntityPath.GetValueOrDefault("signature", "").StartsWith('`') || function.Tags.ContainsKey("generic_parameters")
        || (function.EntityPath["class"].Contains('`') && !function.EntityPath.ContainsKey("instance_required"));

    internal static string? RefusalOf(string module, FunctionJson function) =>
        Record.Exception(() => Entity.Load(module, function).Free()) is { } refusal ? $"{function.Path}: {refusal.Message}" : null;

    private static bool IsPlain(Type type) => type == typeof(string) || (type.IsPrimitive && type != typeof(nint) && type != typeof(nuint));

    private static object? Outcome(Func<object?> call)
    {
        try
        {
            return call();
        }
        catch (Exception error)
        {
            return error is PluginException ? error.Message.Split(':')[0] : error.GetType().FullName;
        }
    }
}
