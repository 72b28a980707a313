using System.Runtime.InteropServices;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>Python's buffer protocol for .NET's arrays of primitives, which are pinned while a view of them lasts.</summary>
internal static unsafe class ArrayBuffers
{
    public static void Fill(nint wrapper, BufferView* view, int wishes)
    {
        view->Owner = 0;
        var array = Wrappers.ObjectOf((Wrapper*)wrapper) as Array;
        (char letter, int size) = array is null ? default : BufferFormats.Of(array.GetType().Element);
        if (array is null || size == 0 || (array.Rank > 1 && (wishes & BufferView.WantsFortranOrder) != 0))
        {
            throw new BuiltInError("BufferError", "only an array of primitives is a buffer, in the order of its rows");
        }

        // One block holds the pin, the format with its closing zero, the shape and the strides.
        nint* block = (nint*)NativeMemory.Alloc((nuint)(2 + (2 * array.Rank)), (nuint)sizeof(nint));
        var pin = GCHandle.Alloc(array, GCHandleType.Pinned);
        block[0] = GCHandle.ToIntPtr(pin);
        block[1] = letter;
        nint* shape = block + 2;
        nint* strides = shape + array.Rank;
        nint bytes = size;
        for (int rank = array.Rank - 1; rank >= 0; rank--)
        {
            strides[rank] = bytes;
            shape[rank] = array.GetLength(rank);
            bytes *= shape[rank];
        }

        bool wantsShape = (wishes & BufferView.WantsShape) != 0;
        *view = new BufferView
        {
            Data = (void*)pin.AddrOfPinnedObject(),
            Owner = Py.NewReference(wrapper),
            Bytes = bytes,
            ItemSize = size,
            Rank = wantsShape ? array.Rank : 1,
            Format = (wishes & BufferView.WantsFormat) != 0 ? (byte*)(block + 1) : null,
            Shape = wantsShape ? shape : null,
            Strides = (wishes & BufferView.WantsStrides) != 0 ? strides : null,
            Internal = block,
        };
    }

    public static void Release(BufferView* view)
    {
        GCHandle.FromIntPtr(view->Internal[0]).Free();
        NativeMemory.Free(view->Internal);
    }
}
