using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Calls;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Handles;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Xllr;

/// <summary>Gives a value to the host as exactly the type that it declared.</summary>
internal readonly struct HostWriter(ValueMemory memory, HostLanguage language)
{
    /// <summary>A member that is declared to give an array gives a list, whatever its items are.</summary>
    public void Write(ref Slot slot, object? value, HostType declared, Type carrier)
    {
        if (value is NumberView numbers && declared == HostType.Any && language != HostLanguage.Java)
        {
            slot.SetPacked(HostTypes.Of(numbers.Item), numbers.Count, memory);
            slot.CopyPackedFrom(numbers.Bytes);
            return;
        }

        bool isDeclaredArray = declared == HostType.Any && carrier.IsArray;
        Array? items = isDeclaredArray ? value as Array : (value as NumberView)?.ToArray();
        Write(ref slot, items is null ? value : new HostList(items), declared);
    }

    private void Write(ref Slot slot, object? value, HostType declared)
    {
        if (value is null || declared == HostType.Null)
        {
            // C++ throws on a null in place of a handle.
            slot.SetNull(language == HostLanguage.Cpp && declared == HostType.Handle ? HostType.Handle : HostType.Null);
        }
        else if (declared == HostType.Any)
        {
            WriteAny(ref slot, value);
        }
        else if (declared == HostType.Handle)
        {
            object held = value switch { ByHandle wrapper => wrapper.Value, HostList list => list.Items, _ => value };
            slot.SetHandle((value as HeldHandle)?.Handle ?? HandleScope.Add(held), memory);
        }
        else if (declared.IsArray && ((value as HostList)?.Items ?? value) is Array array)
        {
            WriteArray(ref slot, array, declared);
        }
        else
        {
            WriteScalar(ref slot, value, declared);
        }
    }

    private void WriteScalar(ref Slot slot, object value, HostType declared)
    {
        if (declared.IsString && value is string or char)
        {
            HostText.WriteString(ref slot, declared, value as string ?? $"{value}", memory, language);
        }
        else if (declared.IsChar && value is char character)
        {
            HostText.WriteChar(ref slot, declared, character);
        }
        else if (declared == HostType.Bool && value is bool flag)
        {
            slot.Set(declared, flag);
        }
        else if (HostTypes.NumberFor(declared) is { } type && Numbers.Convert(value, type) is { } number)
        {
            slot.Set(declared, Numbers.BitsOf(number));
        }
        else
        {
            throw new ValueException($"{ValueText.Describe(value)} does not fit the declared type {declared.Name}");
        }
    }

    private void WriteAny(ref Slot slot, object value)
    {
        if (value is int or long or double)
        {
            slot.Set(value is int ? HostType.Int32 : value is long ? HostType.Int64 : HostType.Float64, Numbers.BitsOf(value));
        }
        else if (value is HostList list)
        {
            WriteArray(ref slot, list.Items, TypeOfList(list.Items));
        }
        else if (value is Array array)
        {
            Write(ref slot, array, CrossesByValue(array, depth: 1) ? TypeOfList(array) : HostType.Handle);
        }
        else
        {
            Write(ref slot, value, TypeAsAny(value.GetType()));
        }
    }

    /// <summary>Java has no unsigned types.</summary>
    private HostType TypeAsAny(Type type) => (HostTypes.Of(type), language) switch
    {
        (HostType.Any, _) => HostType.Handle,
        (HostType.UInt8 or HostType.UInt16, HostLanguage.Java) => HostType.Int32,
        (HostType.UInt32, HostLanguage.Java) => HostType.Int64,
        (var natural, _) => natural,
    };

    private HostType TypeOfList(Array array)
    {
        Type item = array.GetType();
        while (item.IsArray)
        {
            item = item.Element;
        }

        HostType natural = HostTypes.Of(item);
        if (language == HostLanguage.Java)
        {
            HostType forJava = natural switch
            {
                HostType.UInt8 => HostType.Int8,
                HostType.UInt64 => HostType.Int64,
                HostType.Any or HostType.Handle => SharedTypeOf(array),
                _ => TypeAsAny(item),
            };
            return forJava | HostType.Array;
        }

        HostType element = natural == HostType.Handle ? HostType.Any : natural;
        return element | HostType.Array | (element.IsNumber && array.GetType() == item.MakeArrayType() ? HostType.Packed : 0);
    }

    /// <summary>Java loses the strings of a mixed list, so there the items are of one type, or else all handles.</summary>
    private HostType SharedTypeOf(Array array)
    {
        HostType shared = HostType.None;
        for (int i = 0; i < array.Length; i++)
        {
            shared |= ArrayItems.Get(array, i) is { } item ? TypeAsAny(item.GetType()) : HostType.Handle;
        }

        return ulong.IsPow2((ulong)shared) ? shared : HostType.Handle;
    }

    /// <summary>An array that holds itself, or anything but numbers and text, stays in .NET.</summary>
    private static bool CrossesByValue(Array array, int depth)
    {
        HostType element = HostTypes.Of(array.GetType()).Element;
        if (element != HostType.Any)
        {
            return element != HostType.Handle;
        }

        foreach (object? item in array)
        {
            bool crosses = item is Array inner
                ? depth < HostList.MostDepth && CrossesByValue(inner, depth + 1)
                : item is null || HostTypes.Of(item.GetType()) is not (HostType.Handle or HostType.Any);
            if (!crosses)
            {
                return false;
            }
        }

        return true;
    }

    private void WriteArray(ref Slot slot, Array array, HostType declared)
    {
        HostType element = declared.Element;
        Type item = array.GetType().Element;

        // No host reads packed handles.
        if (!declared.IsPacked || array.Rank > 1 || item.IsArray || element is HostType.Handle or HostType.Any)
        {
            int position = 0;
            WriteRows(ref slot, array, element, rank: 0, ref position);
            return;
        }

        slot.SetPacked(element, array.Length, memory);
        if (HaveSameBits(item, element))
        {
            slot.CopyPackedFrom(array);
            return;
        }

        for (int i = 0; i < array.Length; i++)
        {
            Slot value = default;
            WriteItem(ref value, ArrayItems.Get(array, i), element);
            slot.SetPackedItem(i, value);
        }
    }

    private void WriteRows(ref Slot slot, Array array, HostType element, int rank, ref int position)
    {
        int dimensions = HostTypes.DimensionsOf(array.GetType()) - rank;
        bool isJagged = array.GetType().Element.IsArray;

        // Python takes any list of bytes for one bytes object, and throws on its rows.
        bool hidesBytes = dimensions > 1 && language == HostLanguage.Python && element is HostType.UInt8 or HostType.Int8;
        foreach (ref Slot item in slot.SetList(hidesBytes ? HostType.Any : element, array.GetLength(rank), dimensions, memory))
        {
            if (rank + 1 < array.Rank)
            {
                WriteRows(ref item, array, element, rank + 1, ref position);
            }
            else
            {
                WriteItem(ref item, ArrayItems.Get(array, position++), isJagged ? element | HostType.Array : element);
            }
        }
    }

    private void WriteItem(ref Slot slot, object? item, HostType declared) =>
        Write(ref slot, item is byte bits && declared == HostType.Int8 ? (sbyte)bits : TypedValue.Bare(item), declared);

    /// <summary>Java's bytes are signed, so an array of either kind stands for the other.</summary>
    private static bool HaveSameBits(Type item, HostType element) =>
        (element.IsNumber || element == HostType.Bool)
        && (HostTypes.Of(item) == element || (item == typeof(byte) && element == HostType.Int8));
}
