using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace MetaFFI.Idl.Dotnet.Support;

/// <summary>Hashes for tables of long names, where <c>string.GetHashCode</c> is slow.</summary>
internal static class Hashes
{
    /// <summary>Differs in each process, so that no file can be made of names that collide.</summary>
    private static readonly long Seed = HashCode.Combine(1);

    public static int Of(ReadOnlySpan<byte> bytes) => (int)XxHash3.HashToUInt64(bytes, Seed);

    public static int Of(string text) => Of(MemoryMarshal.AsBytes(text.AsSpan()));
}
