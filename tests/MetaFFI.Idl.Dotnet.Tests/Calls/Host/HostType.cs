namespace MetaFFI.Idl.Dotnet.Tests.Calls.Host;

/// <summary>A MetaFFI type, written as <c>int32</c>, <c>int32[][]</c> or <c>int32[packed]</c>.</summary>
public sealed record HostType(string Element, int Dimensions = 0, bool IsPacked = false, string Alias = "")
{
    private const ulong ArrayBit = 1 << 16;
    private const ulong PackedBit = 1 << 25;

    private static readonly string[] NamesByBit = ("float64 float32 int8 int16 int32 int64 uint8 uint16 uint32 uint64 bool - string8 string16 "
        + "string32 handle - - size char8 char16 char32 any null callable").Split(' ');

    public ulong Bits => (1UL << Array.IndexOf(NamesByBit, Element)) | (Dimensions > 0 ? ArrayBit : 0) | (IsPacked ? PackedBit : 0);

    public static HostType[] ParseAll(string types) => [.. types.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(Parse)];

    public static HostType Parse(string type) => new(type.Split('[')[0], type.Count('['.Equals), type.EndsWith("[packed]", StringComparison.Ordinal));

    /// <summary>As the stubs of Python, Java and Go declare it.</summary>
    public static HostType Of(ArgumentJson argument) => new(
        argument.Type.Replace("_array", "", StringComparison.Ordinal), argument.Dimensions, argument is { Dimensions: 1, Type: not "any_array" }, argument.TypeAlias);

    public static HostType Of(ulong bits) =>
        new(NamesByBit[ulong.Log2(bits & ~(ArrayBit | PackedBit))], (bits & ArrayBit) == 0 ? 0 : 1, (bits & PackedBit) != 0);
}
