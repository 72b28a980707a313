using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Handles;
using MetaFFI.Runtime.Dotnet.Hosting;

namespace MetaFFI.Runtime.Dotnet.Xllr;

/// <summary>Reads a value as the host sent it, whatever was declared. Nothing that it returns points into the host's memory.</summary>
/// <param name="narrowsIntegers">For a host with one type of integer: each is then boxed as its literal in C# would be.</param>
internal readonly struct HostReader(bool narrowsIntegers)
{
    private const int ShortList = 16;

    private static readonly object True = true;
    private static readonly object False = false;

    /// <summary>The object of one of our handles; null for anything else.</summary>
    public static object? Peek(in Slot slot) =>
        slot.Type == HostType.Handle && slot.Handle.IsOurs ? HandleTable.Peek(slot.Handle.Value) : null;

    public object? Read(in Slot slot) => Read(slot, depth: 0);

    private static object ReadNumber(in Slot slot) => slot.Type switch
    {
        HostType.Int64 => slot.As<long>(),
        HostType.Float64 => slot.As<double>(),
        HostType.Int32 => slot.As<int>(),
        HostType.Float32 => slot.As<float>(),
        HostType.Int8 => slot.As<sbyte>(),
        HostType.Int16 => slot.As<short>(),
        HostType.UInt8 => slot.As<byte>(),
        HostType.UInt16 => slot.As<ushort>(),
        HostType.UInt32 => slot.As<uint>(),
        _ => (object)slot.As<ulong>(),
    };

    private static object? ReadHandle(HostHandle handle) => handle switch
    {
        { Value: 0 } => null,
        { IsOurs: true } => HandleTable.Get(handle.Value) is var value and not NullMarker ? TypedValue.OfHeld(value) : null,
        { Runtime: HostHandle.PythonRuntime } => ReadPythonObject((nint)handle.Value),
        { Runtime: HostHandle.JavaRuntime } => throw Foreign("Java", "; make a mixed list with Dotnet_List2 and its kin"),
        { Runtime: HostHandle.GoRuntime } => throw Foreign("Go", "; give a number a sized type, such as int64"),
        _ => throw Foreign($"runtime {handle.Runtime}", ""),
    };

    private static object ReadPythonObject(nint value)
    {
        Shim.FindHostsSoon();
        using PythonLock held = PythonLock.Take();
        return PythonWrappers.Unwrap?.Invoke(value) ?? PythonFunction.For(value);
    }

    private static ValueException Foreign(string runtime, string advice) =>
        new($"the handle is foreign: its object belongs to {runtime}, not to .NET{advice}");

    private static T[]? ReadAllAs<T>(ReadOnlySpan<Slot> items, HostType type) where T : unmanaged
    {
        T[] numbers = GC.AllocateUninitializedArray<T>(items.Length);
        for (int i = 0; i < numbers.Length; i++)
        {
            if (items[i].Type != type)
            {
                return null;
            }

            numbers[i] = items[i].As<T>();
        }

        return numbers;
    }

    private static Array? NewNumbers(HostType element, int length) => element switch
    {
        HostType.UInt8 => GC.AllocateUninitializedArray<byte>(length),
        HostType.Float64 => GC.AllocateUninitializedArray<double>(length),
        _ => HostTypes.NumberFor(element) is { } type ? Array.CreateInstance(type, length) : null,
    };

    private object? Read(in Slot slot, int depth) => slot.Type switch
    {
        HostType.Handle => ReadHandle(slot.Handle),
        HostType.Int64 when narrowsIntegers => Numbers.AsLiteral(slot.As<long>()),
        { IsNumber: true } => ReadNumber(slot),
        { IsString: true } => HostText.ReadString(slot),
        HostType.Null => null,
        HostType.Bool => slot.As<byte>() == 0 ? False : True,
        { IsArray: true } => slot.Bits == 0 ? null : ReadList(slot, depth + 1),
        { IsChar: true } => HostText.ReadChar(slot) is var text && text.Length == 1 ? text[0] : text,
        HostType.Callable => HostCallable.Read(slot) is { } callable ? TypedFunction.For(callable) : null,
        _ => throw new ValueException($"0x{(ulong)slot.Type:X} is not the type of a value"),
    };

    private HostList ReadList(in Slot slot, int depth)
    {
        if (depth > HostList.MostDepth)
        {
            throw HostList.TooDeep();
        }

        if (slot.Type.IsPacked && NewNumbers(slot.Type.Element, slot.PackedLength) is { } numbers)
        {
            slot.CopyPackedTo(numbers);
            return new HostList(numbers);
        }

        if (!slot.Type.IsPacked && ReadUnpackedNumbers(slot) is { } alike)
        {
            return new HostList(alike);
        }

        object?[] items = new object?[slot.Type.IsPacked ? slot.PackedLength : slot.Items.Length];
        for (int i = 0; i < items.Length; i++)
        {
            items[i] = ReadItem(slot.Type.IsPacked ? slot.PackedItem(i) : slot.Items[i], i, depth);
        }

        return new HostList(items);
    }

    private object? ReadItem(in Slot item, int index, int depth)
    {
        try
        {
            return Read(item, depth);
        }
        catch (ValueException error) when (depth == 1 || !item.Type.IsArray)
        {
            throw error.Within($"item {index}");
        }
    }

    /// <summary>Python sends bytes and lists of numbers this way where <c>any</c> is declared. They are not boxed one by one.</summary>
    private Array? ReadUnpackedNumbers(in Slot slot)
    {
        ReadOnlySpan<Slot> items = slot.Items;
        if (slot.Type.Element == HostType.UInt8 && slot.Dimensions <= 1)
        {
            return ReadAllAs<byte>(items, HostType.UInt8);
        }

        return items.Length <= ShortList ? null : items[0].Type switch
        {
            HostType.UInt8 => ReadAllAs<byte>(items, HostType.UInt8),
            HostType.Int64 => ReadAllAs<long>(items, HostType.Int64) is var all && narrowsIntegers ? Numbers.AsLiterals(all) : all,
            HostType.Float64 => ReadAllAs<double>(items, HostType.Float64),
            _ => null,
        };
    }
}
