using MetaFFI.Runtime.Dotnet.Abi;
using MetaFFI.Runtime.Dotnet.Errors;

namespace MetaFFI.Runtime.Dotnet.Values;

/// <summary>Reads a value as the host sent it, whatever was declared. Nothing that it returns points into the host's memory.</summary>
internal static class HostReader
{
    private const int ShortList = 16;

    private static readonly object True = true;
    private static readonly object False = false;

    public static object? Read(in Slot slot) => Read(slot, depth: 0);

    private static object? Read(in Slot slot, int depth) => slot.Type switch
    {
        HostType.Handle => ReadHandle(slot.Handle),
        { IsNumber: true } => Numbers.Read(slot),
        { IsString: true } => HostText.ReadString(slot),
        HostType.Null => null,
        HostType.Bool => slot.As<byte>() == 0 ? False : True,
        { IsArray: true } => slot.Bits == 0 ? null : ReadList(slot, depth + 1),
        { IsChar: true } => HostText.ReadChar(slot) is var text && text.Length == 1 ? text[0] : text,
        HostType.Callable => HostCallable.Read(slot) is { } callable ? TypedFunction.For(callable) : null,
        _ => throw new ValueException($"0x{(ulong)slot.Type:X} is not the type of a value"),
    };

    private static object? ReadHandle(HostHandle handle) => handle switch
    {
        { Value: 0 } => null,
        { IsOurs: true } => Handles.Get(handle.Value) is var value and not NullMarker ? value : null,
        { Runtime: HostHandle.PythonRuntime } => PythonFunction.For((nint)handle.Value)
            ?? throw Foreign("Python", "; .NET takes numbers, strings, bytes, lists, functions and its own handles"),
        { Runtime: HostHandle.JavaRuntime } => throw Foreign("Java", "; make a mixed list with Dotnet_List2 and its kin"),
        { Runtime: HostHandle.GoRuntime } => throw Foreign("Go", "; give a number a sized type, such as int64"),
        _ => throw Foreign($"runtime {handle.Runtime}", ""),
    };

    private static ValueException Foreign(string runtime, string advice) =>
        new($"the handle is foreign: its object belongs to {runtime}, not to .NET{advice}");

    private static HostList ReadList(in Slot slot, int depth)
    {
        if (depth > HostList.MostDepth)
        {
            throw new ValueException($"the list holds itself, or is nested deeper than the limit of {HostList.MostDepth} levels");
        }

        if (slot.Type.IsPacked && NewNumbers(slot.Type.Element, slot.PackedLength) is { } numbers)
        {
            slot.CopyPackedTo(numbers);
            return new HostList(numbers);
        }

        if (!slot.Type.IsPacked && ReadLongListOfNumbers(slot.Items) is { } alike)
        {
            return new HostList(alike);
        }

        object?[] items = new object?[slot.Type.IsPacked ? slot.PackedLength : slot.Items.Length];
        for (int i = 0; i < items.Length; i++)
        {
            items[i] = Read(slot.Type.IsPacked ? slot.PackedItem(i) : slot.Items[i], depth);
        }

        return new HostList(items);
    }

    /// <summary>Python sends bytes and lists of numbers this way where <c>any</c> is declared. They are not boxed one by one.</summary>
    private static Array? ReadLongListOfNumbers(ReadOnlySpan<Slot> items) => items.Length <= ShortList ? null : items[0].Type switch
    {
        HostType.UInt8 => ReadAllAs<byte>(items),
        HostType.Int64 => ReadAllAs<long>(items),
        HostType.Float64 => ReadAllAs<double>(items),
        _ => null,
    };

    private static T[]? ReadAllAs<T>(ReadOnlySpan<Slot> items) where T : unmanaged
    {
        T[] numbers = GC.AllocateUninitializedArray<T>(items.Length);
        for (int i = 0; i < numbers.Length; i++)
        {
            if (items[i].Type != items[0].Type)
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
}
