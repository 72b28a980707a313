using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace MetaFFI.Idl.Dotnet.Support;

/// <summary>Hashes for tables of long names, where <c>string.GetHashCode</c> is slow.</summary>
internal static class Hashes
{
    /// <summary>Differs in each process, so that no file can be made of names that collide.</summary>
    public static readonly long Seed = HashCode.Combine(1);

    public static int Of(ReadOnlySpan<byte> bytes) => (int)XxHash3.HashToUInt64(bytes, Seed);

    public static int Of(string text) => Of(MemoryMarshal.AsBytes(text.AsSpan()));

    /// <summary>The same in every process, and wide enough to stand for the name.</summary>
    public static ulong Stable(string text) => XxHash3.HashToUInt64(MemoryMarshal.AsBytes(text.AsSpan()));

    /// <summary>Those that occur more than once. It sorts <paramref name="hashes"/>.</summary>
    public static HashSet<ulong> Repeated(Span<ulong> hashes)
    {
        hashes.Sort();
        var repeated = new HashSet<ulong>();
        for (int i = 1; i < hashes.Length; i++)
        {
            if (hashes[i] == hashes[i - 1])
            {
                repeated.Add(hashes[i]);
            }
        }

        return repeated;
    }
}
