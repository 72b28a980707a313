using System.Buffers;
using System.IO.Hashing;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;

namespace MetaFFI.Idl.Dotnet.Text;

/// <summary>Hashes for tables of long names, where <c>string.GetHashCode</c> is slow.</summary>
internal static class Hashes
{
    /// <summary>Differs in each process, so that no file can be made of names that collide.</summary>
    public static readonly long Seed = HashCode.Combine(1);

    public static int Of(ReadOnlySpan<byte> bytes) => (int)XxHash3.HashToUInt64(bytes, Seed);

    public static int Of(string text) => Of(MemoryMarshal.AsBytes(text.AsSpan()));

    /// <summary>The same in every process, and wide enough to stand for the name.</summary>
    public static ulong Stable(string text) => XxHash3.HashToUInt64(MemoryMarshal.AsBytes(text.AsSpan()));

    public static ulong StableIgnoringCase(string text, string prefix = "")
    {
        int length = prefix.Length + text.Length;
        Span<char> upper = length <= TextBuilder.StackSize ? stackalloc char[TextBuilder.StackSize] : new char[length];
        ToUpper(prefix, upper);
        ToUpper(text, upper[prefix.Length..]);
        return XxHash3.HashToUInt64(MemoryMarshal.AsBytes(upper[..length]));
    }

    /// <summary>Those that occur more than once. A table of places is a third the size of a set, and quicker than sorting.</summary>
    public static HashSet<ulong> Repeated(ReadOnlySpan<ulong> hashes)
    {
        int size = (int)BitOperations.RoundUpToPowerOf2((uint)(hashes.Length + (hashes.Length / 2) + 1));
        Span<int> places = size <= 1024 ? stackalloc int[size] : new int[size];
        places.Clear();
        var repeated = new HashSet<ulong>();
        for (int i = 0; i < hashes.Length; i++)
        {
            int at = HashCode.Combine(hashes[i]) & (size - 1);
            while (places[at] != 0 && hashes[places[at] - 1] != hashes[i])
            {
                at = (at + 1) & (size - 1);
            }

            if (places[at] != 0)
            {
                repeated.Add(hashes[i]);
            }

            places[at] = i + 1;
        }

        return repeated;
    }

    private static void ToUpper(ReadOnlySpan<char> text, Span<char> upper)
    {
        if (Ascii.ToUpper(text, upper, out _) != OperationStatus.Done)
        {
            text.ToUpperInvariant(upper);
        }
    }
}
