using System.Text;
using MetaFFI.Idl.Dotnet.Tests.Calls.Host;

namespace MetaFFI.Idl.Dotnet.Tests.Calls;

[Collection(Stubs.Collection)]
public sealed class ValueTests
{
    private static readonly (string Member, string Type, Func<Random, object?> Make)[] Kinds =
    [
        ("Bool", "bool", random => random.Next(2) == 0),
        ("SByte", "int8", random => (sbyte)Bits(random)),
        ("Byte", "uint8", random => (byte)Bits(random)),
        ("Short", "int16", random => (short)Bits(random)),
        ("UShort", "uint16", random => (ushort)Bits(random)),
        ("Int", "int32", random => (int)Bits(random)),
        ("UInt", "uint32", random => (uint)Bits(random)),
        ("Long", "int64", random => Bits(random)),
        ("ULong", "uint64", random => (ulong)Bits(random)),
        ("NInt", "int64", random => Bits(random)),
        ("NUInt", "size", random => (nuint)Bits(random)),
        ("Float", "float32", random => BitConverter.Int32BitsToSingle((int)Bits(random))),
        ("Double", "float64", random => BitConverter.Int64BitsToDouble(Bits(random))),
        ("Char", "char8", random => (char)random.Next(1, 0xD800)),
        ("Char", "char16", random => (char)random.Next(1, 0xD800)),
        ("Char", "char32", random => (char)random.Next(1, 0xD800)),
        ("Text", "string8", Text),
        ("Text", "string16", Text),
        ("Text", "string32", Text),
        ("TextSpan", "string8", Text),
        ("Enum", "uint8", random => (byte)random.Next(256)),
        ("Maybe", "any", random => random.Next(3) == 0 ? null : random.Next()),
        ("Any", "any", random => random.Next(3) switch { 0 => null, 1 => Text(random), _ => (object)random.NextDouble() }),
        ("Bytes", "uint8[packed]", Many(random => (byte)Bits(random))),
        ("Bytes", "uint8[]", Many(random => (byte)Bits(random))),
        ("Bytes", "int8[packed]", Many(random => (sbyte)Bits(random))),
        ("Bools", "bool[packed]", Many(random => random.Next(2) == 0)),
        ("Chars", "char16[]", Many(random => (char)random.Next(1, 0xD800))),
        ("Ints", "int64[packed]", Many(random => (long)(int)Bits(random))),
        ("UInts", "uint32[packed]", Many(random => (uint)Bits(random))),
        ("Doubles", "float64[packed]", Many(random => random.NextDouble())),
        ("Enums", "uint8[packed]", Many(random => (byte)random.Next(2))),
        ("Span", "int32[packed]", Many(random => random.Next())),
        ("Texts", "string8[packed]", Many(Text)),
        ("Texts", "string16[]", Many(random => random.Next(4) == 0 ? null : Text(random))),
        ("Objects", "any[]", Many(random => random.Next(2) == 0 ? Text(random) : Bits(random))),
        ("Jagged", "int32[][]", Many(Many(random => random.Next()))),
        ("ByteRows", "uint8[][]", Many(Many(random => (byte)Bits(random)))),
        ("Grid", "float64[][]", Many(random => new object[] { random.NextDouble(), random.NextDouble() })),
        ("Grids", "int32[][][]", Many(Many(random => new object[] { random.Next() }))),
    ];

    public static IEnumerable<object[]> KindNames => Kinds.Select(kind => new[] { kind.Member, kind.Type });

    [Theory]
    [MemberData(nameof(KindNames))]
    public void A_value_comes_back_as_it_went(string member, string type)
    {
        Entity echo = Echo(member, type, type);
        var random = new Random(10);
        foreach (object? value in Enumerable.Range(0, 60).Select(_ => Kinds.Single(kind => (kind.Member, kind.Type) == (member, type)).Make(random)))
        {
            Assert.Equal(value, echo.Call([value]));
        }
    }

    [Theory]
    [InlineData("Byte", "uint8", 255L, (byte)255)]
    [InlineData("Int", "int32", 3.0, 3)]
    [InlineData("Double", "float64", (sbyte)-3, -3.0)]
    [InlineData("Float", "float32", 0.1, 0.1f)]
    [InlineData("ULong", "uint64", 7, 7UL)]
    [InlineData("Char", "uint16", "é", (ushort)'é')]
    [InlineData("Int", "int64", 5, 5L)]
    public void Any_number_is_taken_where_it_fits(string member, string result, object sent, object expected) =>
        Echo(member, "any", result).Call(sent).Should().Be(expected).And.BeOfType(expected.GetType());

    [Fact]
    public void A_string_may_come_in_javas_form_of_utf8()
    {
        var emoji = new Xllr.Slot(new HostType("string8").Bits, Xllr.Copy<byte>(0xED, 0xA0, 0xBD, 0xED, 0xB8, 0x80, 0), true);
        Echo("Text", "string8", "string16").Call(emoji).Should().Be("😀");
    }

    [Fact]
    public void Only_plain_values_cross_as_any_and_all_else_is_a_handle()
    {
        Echo("Enum", "any", "any").Call(1).Should().Be((byte)1);
        Echo("Ints", "any", "any").Call([new[] { 1L, 2L }]).Should().BeEquivalentTo(new[] { 1, 2 });
        Echo("Decimal", "any", "any").Call(1.5).Should().BeOfType<Handle>();
        Echo("Ints", "int32[packed]", "int32[packed]").Call([null]).Should().BeNull();
    }

    [Fact]
    public void An_optional_parameter_that_is_null_or_not_declared_has_its_default()
    {
        const string Greet = "class=Calls.Passing,callable=Greet";
        Entity.Load(Stubs.Fixture, Greet, "string8", "string8").Call("Ada").Should().Be(global::Calls.Passing.Greet("Ada"));
        Entity.Load(Stubs.Fixture, Greet, "string8 string8 int32 uint8 any", "string8").Call("Ada", null, 2, null, null).Should().Be(global::Calls.Passing.Greet("Ada", times: 2));
    }

    [Fact]
    public void Spans_and_references_come_back_after_the_result()
    {
        Assert.Equal(new object[] { 2, new object[] { 2, 4 } }, Stubs.Flat.Call("Passing_Double_Span_of_int", [new[] { 1, 2 }]));
        Assert.Equal(new object[] { "bc", "a" }, Entity.Load(Stubs.Fixture, "class=Calls.Passing,callable=Skip", "string8", "string8 string8").Call("abc"));
        Assert.Equal(new object[] { true, 42 }, Entity.Load("System.Runtime", "class=System.Int32,callable=TryParse,signature=(System.String;System.Int32@)", "string8", "bool int32").Call("42"));
        Entity.Load(Stubs.Fixture, "class=Calls.Passing,callable=Join", "string8[packed]", "string8").Call([new[] { "a", "b" }]).Should().Be("a+b");
    }

    [Fact]
    public void A_struct_is_a_box_that_its_methods_change_and_a_parameter_copies()
    {
        object? counter = Stubs.Flat.Call("Counter_New");
        Stubs.Flat.Call("Counter_set_Count", counter, 4);
        object? copy = Stubs.Flat.Call("Echo_Struct_Counter", counter);
        Stubs.Flat.Call("Counter_Bump", counter);
        (Stubs.Flat.Call("Counter_get_Count", counter), Stubs.Flat.Call("Counter_get_Count", copy)).Should().Be((5, 4));
    }

    [Fact]
    public void A_pointer_and_an_array_of_handles_cross_both_ways()
    {
        object? address = Entity.Load("System.Runtime", "class=System.IntPtr,callable=ToPointer,instance_required", "int64", "handle").Call(0x1234L);
        object? pointer = Echo("Pointer", "handle", "handle").Call(address);
        Entity.Load("System.Runtime", "class=System.IntPtr,callable=op_Explicit,signature=(System.Void*)~System.IntPtr", "handle", "int64").Call(pointer).Should().Be(0x1234L);
        var accounts = (object[])Echo("Accounts", "handle[]", "handle[]").Call([new[] { Stubs.Flat.Call("Account_New_string", "Ada") }])!;
        Stubs.Flat.Call("Account_get_Owner", accounts.Single()).Should().Be("Ada");
    }

    private static Entity Echo(string member, string parameter, string result) => Entity.Load(Stubs.Fixture, $"class=Calls.Echo,callable={member}", parameter, result);

    /// <summary>Half of them lie at the edge of some type's range.</summary>
    private static long Bits(Random random) => random.Next(2) == 0 ? random.NextInt64(long.MinValue, long.MaxValue) : (1L << ((8 << random.Next(4)) - 1)) - random.Next(2);

    private static string Text(Random random) => string.Concat(Enumerable.Range(0, random.Next(8) == 0 ? 3000 : random.Next(20))
        .Select(_ => new Rune(random.Next(3) switch { 0 => random.Next(1, 128), 1 => random.Next(128, 0xD800), _ => random.Next(0xFFFD, 0x110000) })));

    private static Func<Random, object?> Many(Func<Random, object?> make) => random => Enumerable.Range(0, random.Next(4) == 0 ? 20 : random.Next(4)).Select(_ => make(random)).ToArray();
}
