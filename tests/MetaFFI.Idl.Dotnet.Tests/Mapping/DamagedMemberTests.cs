namespace MetaFFI.Idl.Dotnet.Tests.Mapping;

public sealed class DamagedMemberTests
{
    private const string Source = """
        public class Cart { public int Fine(int a) => a; public static void Odd(long a, object b, long c) { } public ushort[][] Field; public sbyte[] Property => null; }
        """;

    /// <summary>Each blob is one member's signature, with its length before it; <paramref name="at"/> gets an unknown code.</summary>
    [Theory]
    [InlineData("Odd", new byte[] { 6, 0, 3, 0x01, 0x0A, 0x1C, 0x0A }, 5, "(any p0, any p1, any p2) -> ()")]
    [InlineData("Odd", new byte[] { 6, 0, 3, 0x01, 0x0A, 0x1C, 0x0A }, 2, "() -> (any result)")]
    [InlineData("Field", new byte[] { 4, 0x06, 0x1D, 0x1D, 0x07 }, 4, "(handle this_instance) -> (any result)")]
    [InlineData("Property", new byte[] { 4, 0x28, 0, 0x1D, 0x04 }, 4, "(handle this_instance) -> (any result)")]
    public void An_unreadable_member_falls_back_to_any_with_a_warning(string name, byte[] blob, int at, string shape)
    {
        byte[] image = Compiler.Compile(Source);
        image[image.AsSpan().IndexOf(blob) + at] = 0x3F;

        IdlJson idl = Extract.From(image);
        FunctionJson damaged = idl.Callables.First(function => function.Name.EndsWith(name, StringComparison.Ordinal));
        (damaged.Shape, damaged.Tags["unbindable"]).Should().Be((shape, "damaged metadata"));
        idl["Cart"].Method("Fine").Parameter("a").Type.Should().Be("int32");
        idl.Module.Tags["warnings"].Should().StartWith($"Cart.{name} cannot be called: damaged metadata");
        Schemas.Ours.Violations(idl.Bytes).Should().BeEmpty();

        IdlJson flat = Extract.From(image, "layout=flat");
        flat.Functions.Select(function => function.Name).Should().Contain("Cart_Fine_int").And.NotContainMatch($"*{name}*");
        flat.Module.Tags.Should().ContainKey("omitted").And.Contain("warnings", idl.Module.Tags["warnings"]);
    }
}
