using System.Runtime.CompilerServices;
using MetaFFI.Runtime.Dotnet.Hosting;

namespace MetaFFI.Runtime.Dotnet.Xllr;

/// <summary>
/// Frees what a host has marked as the receiver's, as XLLR would, and clears the marks. Left to XLLR, the marks would stay
/// and the pointers be freed again; and Go never has them freed at all.
/// </summary>
internal static unsafe class HostValues
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Free(Span<Slot> slots)
    {
        foreach (ref Slot slot in slots)
        {
            if (slot.MustFree != 0)
            {
                FreeTree(ref slot);
            }
        }
    }

    /// <summary>Without recursion, and each list once: one that was refused as too deep, or as holding itself, ends up here too.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void FreeTree(ref Slot root)
    {
        SlotList* outermost = FreeUnlessList(ref root);
        if (outermost is null)
        {
            return;
        }

        List<nint>? inner = null;
        HashSet<nint>? seen = null;
        SlotList* list = outermost;
        for (int next = 0; list is not null; next++)
        {
            foreach (ref Slot item in list->Slots)
            {
                SlotList* nested = item.MustFree == 0 ? null : FreeUnlessList(ref item);
                if (nested is not null && (seen ??= [(nint)outermost]).Add((nint)nested))
                {
                    (inner ??= []).Add((nint)nested);
                }
            }

            FreeEmptiedList(list);
            list = next < inner?.Count ? (SlotList*)inner[next] : null;
        }
    }

    private static SlotList* FreeUnlessList(ref Slot slot)
    {
        slot.MustFree = 0;
        HostType type = slot.Type;
        bool isPointer = type.IsArray || type.IsString || type is HostType.Handle or HostType.Callable;
        if (!isPointer || slot.Pointer is null)
        {
            return null;
        }

        Slot value = slot;
        slot = new Slot { Type = HostType.Null };
        if (type.IsArray && !type.IsPacked)
        {
            return (SlotList*)value.Pointer;
        }

        if (type.IsPacked)
        {
            FreePackedItems(value);
        }

        FreeParts(value);
        Shim.Services.FreeMemory(value.Pointer);
        return null;
    }

    private static void FreePackedItems(Slot array)
    {
        var packed = (PackedArray*)array.Pointer;
        bool itemsOwnMore = array.Type.Element.IsString || array.Type.Element is HostType.Handle or HostType.Callable;
        for (int i = 0; itemsOwnMore && packed->Data is not null && (ulong)i < packed->Length; i++)
        {
            Slot item = array.PackedItem(i);
            FreeParts(item);
            FreeIfAny(item.Type.IsString ? item.Pointer : null);
        }

        FreeIfAny(packed->Data);
    }

    private static void FreeParts(Slot value)
    {
        if (value.Type == HostType.Handle && value.Handle.Release is not null)
        {
            value.Handle.Release((HostHandle*)value.Pointer);
        }
        else if (value.Type == HostType.Callable)
        {
            FreeIfAny(((CallableValue*)value.Pointer)->Parameters);
            FreeIfAny(((CallableValue*)value.Pointer)->Results);
        }
    }

    private static void FreeEmptiedList(SlotList* list)
    {
        if (list->First is not null && list->IsCached == 0)
        {
            Shim.Services.FreeSlots(list->First);
        }

        Shim.Services.FreeMemory(list);
    }

    private static void FreeIfAny(void* memory)
    {
        if (memory is not null)
        {
            Shim.Services.FreeMemory(memory);
        }
    }
}
