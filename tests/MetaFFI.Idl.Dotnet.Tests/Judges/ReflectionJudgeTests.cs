using System.Reflection;

namespace MetaFFI.Idl.Dotnet.Tests.Judges;

public sealed class ReflectionJudgeTests
{
    private static readonly ClassJson Calculator = Extract.Fixtures["Calculator"];

    private readonly Caller _caller = new(Samples.PathOf("CSharp"));

    internal static void ShouldAllBind(IEnumerable<FunctionJson> functions, string? assemblyPath)
    {
        var binder = new PathBinder(assemblyPath);
        string[] paths = [.. functions.Select(function => function.Path)];
        paths.Should().NotBeEmpty();
        paths.Where(path => binder.Bind(path).Count != 1).Should().BeEmpty("each path names exactly one member");
    }

    [Theory]
    [MemberData(nameof(Samples.Judged), MemberType = typeof(Samples))]
    public void Every_entity_path_binds_exactly_one_member(string sample) => ShouldAllBind(Extract.Sample(sample).Callables, Samples.PathOf(sample));

    [Theory]
    [MemberData(nameof(Samples.Judged), MemberType = typeof(Samples))]
    public void No_two_declared_methods_bind_the_same_member(string sample)
    {
        var binder = new PathBinder(Samples.PathOf(sample));
        Extract.Sample(sample).Callables.Where(function => function.EntityPath.ContainsKey("callable") && !function.Tags.ContainsKey("inherited_from"))
            .GroupBy<FunctionJson, MemberInfo>(function => binder.Bind(function.Path)[0]).Where(group => group.Count() > 1).Should().BeEmpty();
    }

    [Fact]
    public void Constructors_make_instances()
    {
        Total(_caller.Call(Calculator.Constructors[0])[0]).Should().Be(0);
        Total(New(5)).Should().Be(5);
        object?[] parsed = _caller.Call(Calculator.Constructors[2], "12");
        (Total(parsed[0]), parsed[1]).Should().Be((12, true));

        ClassJson point = Extract.Fixtures["Point"];
        _caller.Call(point.Field("X").Getter, _caller.Call(point.Constructors[0])).Should().Equal(0);
        _caller.Call(point.Method("Twice"), _caller.Call(point.Constructors[1], 4)).Should().Equal(8);
    }

    [Fact]
    public void Each_overload_reaches_its_own_body()
    {
        _caller.Call(Calculator.Method("Add", "(System.Int32;System.Int32)"), 2, 3).Should().Equal(5);
        _caller.Call(Calculator.Method("Add", "(System.Double;System.Double)"), 0.5, 0.25).Should().Equal(0.75);
        _caller.Call(Calculator.Method("Add", "(System.String;System.String)"), "a", "b").Should().Equal("ab");
        _caller.Call(Calculator.Method("Add", "(System.Int32)"), New(1), 6).Should().Equal(7);
        _caller.Call(Calculator.Method("op_Explicit", "(Fixtures.Calculator)~System.String"), New(3)).Should().Equal("=3");
        _caller.Call(Calculator.Method("op_Explicit", "(Fixtures.Calculator)~System.Int32"), New(3)).Should().Equal(3);
        _caller.Call(Calculator.Method("op_CheckedExplicit"), New(3)).Should().Equal(4);
        Total(_caller.Call(Calculator.Method("op_Addition"), New(3), New(4))[0]).Should().Be(7);
    }

    [Fact]
    public void Out_and_ref_values_come_back_after_the_result()
    {
        _caller.Call(Calculator.Method("TryHalve"), 9).Should().Equal(false, 4);
        _caller.Call(Calculator.Method("Swap"), 1, 2).Should().Equal(2, 1);
        _caller.Call(Calculator.Method("Split"), -8).Should().Equal(8, "-");
        _caller.Call(Calculator.Method("Sum"), new[] { 1, 2, 3 }).Should().Equal(6);
        _caller.Call(Calculator.Method("Raise"), (short)0).Should().Equal((short)1);
    }

    [Fact]
    public void Accessors_read_and_write()
    {
        object? calculator = New(2);
        _caller.Call(Calculator.Field("Total").Setter, calculator, 21).Should().BeEmpty();
        _caller.Call(Calculator.Field("Doubled").Getter, calculator).Should().Equal(42);
        _caller.Call(Calculator.Field("Secret").Setter, calculator, 3);
        Total(calculator).Should().Be(-3);
        _caller.Call(Calculator.Field("Mode").Setter, "fast");
        _caller.Call(Calculator.Field("Mode").Getter).Should().Equal("fast");
        _caller.Call(Extract.Fixtures["Access"].Field("All").Getter).Should().Equal(ulong.MaxValue);
    }

    [Fact]
    public void Indexers_and_ref_returns_reach_the_same_cell()
    {
        object? calculator = New(0);
        _caller.Call(Calculator.Method("set_Slot"), calculator, 0, 11);
        _caller.Call(Calculator.Method("get_Slot"), calculator, 0).Should().Equal(11);
        _caller.Call(Calculator.Method("First"), calculator).Should().Equal(11);
    }

    [Fact]
    public void Events_add_and_remove_a_handler()
    {
        object? calculator = New(0);
        FunctionJson add = Calculator.Method("Add", "(System.Int32)");
        Delegate handler = _caller.MakeHandler(Calculator.Method("add_Changed"), (int value) => value * 10);
        _caller.Call(Calculator.Method("add_Changed"), calculator, handler);
        _caller.Call(add, calculator, 1).Should().Equal(10);
        _caller.Call(Extract.Fixtures["Transform"].Method("Invoke"), handler, 7).Should().Equal(70);
        _caller.Call(Calculator.Method("remove_Changed"), calculator, handler);
        _caller.Call(add, calculator, 1).Should().Equal(11);
    }

    [Fact]
    public void The_accessor_that_an_override_leaves_alone_stays_usable()
    {
        ClassJson derived = Extract.Fixtures["Derived"];
        object? instance = _caller.Call(derived.Constructors[0])[0];
        _caller.Call(derived.Field("Both").Setter, instance, 1);
        _caller.Call(derived.Field("Both").Getter, instance).Should().Equal(101);
        _caller.Call(derived.Method("set_Item"), instance, "key", 2);
        _caller.Call(derived.Field("Both").Getter, instance).Should().Equal(102);
    }

    [Fact]
    public void Visual_Basic_and_FSharp_members_are_called_by_their_paths()
    {
        var basic = new Caller(Samples.PathOf("VisualBasic"));
        ClassJson sheet = Extract.Sample("VisualBasic")["Sheet"];
        object? instance = basic.Call(sheet.Constructors[0])[0];
        basic.Call(sheet.Method("set_Cell"), instance, 1, 2, "x");
        basic.Call(sheet.Method("get_Cell"), instance, 1, 2).Should().Equal("x");
        basic.Call(sheet.Method("Grow"), 5, 2).Should().Equal(7);

        var sharp = new Caller(Samples.PathOf("FSharp"));
        ClassJson functions = Extract.Sample("FSharp")["Functions"];
        sharp.Call(functions.Method("add_two__please", "(System.Int32;System.Int32)"), 1, 2).Should().Equal(3);
        sharp.Call(functions.Method("add_two__please", "(System.Int32)"), 5).Should().Equal(7);
    }

    private object? New(int start) => _caller.Call(Calculator.Constructors[1], start)[0];

    private object? Total(object? calculator) => _caller.Call(Calculator.Field("Total").Getter, calculator)[0];
}
