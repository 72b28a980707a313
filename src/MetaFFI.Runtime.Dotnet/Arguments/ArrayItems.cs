using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Arguments;

/// <summary>Reaches an item of any array by its place in memory, whatever the array's rank and bounds.</summary>
internal static class ArrayItems
{
    public static object? Get(Array array, int position)
    {
        if (array.GetType().Element.IsAddress)
        {
            return NativePointer.From(AddressAt(array, position));
        }

        return array.GetType().IsSZArray ? array.GetValue(position) : array.GetValue(IndicesOf(array, position));
    }

    public static void Set(Array array, int position, object? value)
    {
        if (array.GetType().Element.IsAddress)
        {
            AddressAt(array, position) = NativePointer.AddressOf((NativePointer?)value);
        }
        else if (array.GetType().IsSZArray)
        {
            array.SetValue(value, position);
        }
        else
        {
            array.SetValue(value, IndicesOf(array, position));
        }
    }

    /// <summary>Reflection cannot box a pointer out of an array.</summary>
    private static ref nint AddressAt(Array array, int position) =>
        ref Unsafe.Add(ref Unsafe.As<byte, nint>(ref MemoryMarshal.GetArrayDataReference(array)), position);

    private static int[] IndicesOf(Array array, int position)
    {
        int[] indices = new int[array.Rank];
        for (int rank = indices.Length - 1; rank >= 0; rank--)
        {
            (position, int index) = Math.DivRem(position, array.GetLength(rank));
            indices[rank] = array.GetLowerBound(rank) + index;
        }

        return indices;
    }
}
