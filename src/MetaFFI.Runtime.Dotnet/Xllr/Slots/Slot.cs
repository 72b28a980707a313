using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MetaFFI.Runtime.Dotnet.Errors;

namespace MetaFFI.Runtime.Dotnet.Xllr;

/// <summary>MetaFFI's <c>cdt</c>: one value. What we put in one is never the host's to free.</summary>
[StructLayout(LayoutKind.Explicit, Size = 24)]
internal unsafe struct Slot
{
    [FieldOffset(0)]
    public HostType Type;

    [FieldOffset(8)]
    public long Bits;

    [FieldOffset(8)]
    public void* Pointer;

    [FieldOffset(16)]
    public byte MustFree;

    /// <summary>Zeros enough to be an empty string, an empty array of either form, or handle 0.</summary>
    private static readonly void* Nothing = NativeMemory.AllocZeroed((nuint)sizeof(CallableValue));

    public readonly HostHandle Handle => Pointer is null ? default : *(HostHandle*)Pointer;

    /// <summary>The items of an array that is not packed.</summary>
    public readonly Span<Slot> Items => Pointer is null ? [] : new(((SlotList*)Pointer)->First, CountOf((PackedArray*)Pointer));

    /// <summary>How deep an array that is not packed says that it is.</summary>
    public readonly long Dimensions => ((SlotList*)Pointer)->Dimensions;

    public readonly int PackedLength => Pointer is null ? 0 : CountOf((PackedArray*)Pointer);

    /// <summary>Makes each slot null. XLLR reuses them uncleared, and would free again what one held before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Reset(Span<Slot> slots)
    {
        foreach (ref Slot slot in slots)
        {
            slot = new Slot { Type = HostType.Null };
        }
    }

    /// <summary>A number or a bool.</summary>
    public readonly T As<T>() where T : unmanaged => Unsafe.As<long, T>(ref Unsafe.AsRef(in Bits));

    public void Set<T>(HostType type, T value) where T : unmanaged
    {
        Type = type;
        Bits = 0;
        Unsafe.As<long, T>(ref Bits) = value;
    }

    /// <summary>Go follows the pointer of the type that it declared without looking, so even null has one.</summary>
    public void SetNull(HostType type = HostType.Null) => Set(type, (nint)Nothing);

    public void SetHandle(long value, ValueMemory memory)
    {
        HostHandle* handle = memory.Allocate<HostHandle>(1);
        *handle = new HostHandle { Value = value, Runtime = HostHandle.DotnetRuntime };
        Set(HostType.Handle, (nint)handle);
    }

    /// <summary>Gives the items to fill.</summary>
    public Span<Slot> SetList(HostType element, int length, int dimensions, ValueMemory memory)
    {
        SlotList* list = memory.Allocate<SlotList>(1);
        *list = new SlotList { First = memory.Allocate<Slot>(length), Length = (ulong)length, Dimensions = dimensions };
        Set(element | HostType.Array, (nint)list);
        Reset(list->Slots);
        return list->Slots;
    }

    /// <summary>Makes room for the items, which <see cref="SetPackedItem"/> or a copy then fills.</summary>
    public void SetPacked(HostType element, int length, ValueMemory memory)
    {
        PackedArray* array = memory.Allocate<PackedArray>(1);
        *array = new PackedArray { Data = memory.Allocate<byte>((long)length * SizeOf(element)), Length = (ulong)length };
        Set(element | HostType.Array | HostType.Packed, (nint)array);
    }

    /// <summary>One item of a packed array, as a value of its own.</summary>
    public readonly Slot PackedItem(int index)
    {
        var item = new Slot { Type = Type.Element };
        if (item.Type is HostType.Handle or HostType.Callable)
        {
            item.Pointer = PackedAddress(index);
        }
        else
        {
            NativeMemory.Copy(PackedAddress(index), &item.Bits, (nuint)SizeOf(item.Type));
        }

        return item;
    }

    public readonly void SetPackedItem(int index, Slot item)
    {
        long bits = item.Type == HostType.Null ? 0 : item.Bits;
        NativeMemory.Copy(&bits, PackedAddress(index), (nuint)SizeOf(Type.Element));
    }

    /// <summary>The array has the same length, and items of the same size.</summary>
    public readonly void CopyPackedTo(Array array)
    {
        fixed (byte* items = &MemoryMarshal.GetArrayDataReference(array))
        {
            NativeMemory.Copy(PackedAddress(0), items, (nuint)array.Length * (nuint)SizeOf(Type.Element));
        }
    }

    public readonly void CopyPackedFrom(ReadOnlySpan<byte> items) =>
        items.CopyTo(new Span<byte>(PackedAddress(0), PackedLength * SizeOf(Type.Element)));

    public readonly void CopyPackedFrom(Array array)
    {
        fixed (byte* items = &MemoryMarshal.GetArrayDataReference(array))
        {
            NativeMemory.Copy(items, PackedAddress(0), (nuint)array.Length * (nuint)SizeOf(Type.Element));
        }
    }

    private static int SizeOf(HostType element) => element switch
    {
        HostType.Int8 or HostType.UInt8 or HostType.Bool => 1,
        HostType.Int16 or HostType.UInt16 => 2,
        HostType.Int32 or HostType.UInt32 or HostType.Float32 or HostType.Char8 or HostType.Char16 or HostType.Char32 => 4,
        HostType.Int64 or HostType.UInt64 or HostType.Float64 or HostType.Size => 8,
        HostType.String8 or HostType.String16 or HostType.String32 => sizeof(nint),
        HostType.Handle => sizeof(HostHandle),
        HostType.Callable => sizeof(CallableValue),
        _ => throw new ValueException($"a packed array cannot hold {element.Name}"),
    };

    /// <summary>Both forms of array start with a pointer and a length.</summary>
    private static int CountOf(PackedArray* array)
    {
        if (array->Length > (ulong)Array.MaxLength)
        {
            throw new ValueException($"an array of {array->Length} items is longer than .NET allows");
        }

        return array->Data is not null || array->Length == 0
            ? (int)array->Length
            : throw new ValueException($"an array of {array->Length} items has a null pointer for them");
    }

    private readonly byte* PackedAddress(int index) => (byte*)((PackedArray*)Pointer)->Data + ((long)index * SizeOf(Type.Element));
}
