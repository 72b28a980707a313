using System.Collections;
using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using static MetaFFI.Idl.Dotnet.Tests.Calls.Host.Xllr;

namespace MetaFFI.Idl.Dotnet.Tests.Calls.Host;

/// <summary>Lays values out as MetaFFI does, sharing no code with the plugin. A value is sent as its own type, whatever was declared.</summary>
internal static unsafe class Wire
{
    private static readonly ConcurrentDictionary<Callback, nint> Callables = new();

    private static readonly Dictionary<string, Type> Scalars = new()
    {
        ["float64"] = typeof(double),
        ["float32"] = typeof(float),
        ["int8"] = typeof(sbyte),
        ["int16"] = typeof(short),
        ["int32"] = typeof(int),
        ["int64"] = typeof(long),
        ["uint8"] = typeof(byte),
        ["uint16"] = typeof(ushort),
        ["uint32"] = typeof(uint),
        ["uint64"] = typeof(ulong),
        ["bool"] = typeof(bool),
        ["size"] = typeof(nuint),
    };

    public static Slot Write(object? value, HostType declared) => value switch
    {
        null => new(new HostType("null").Bits, 0, false),
        Slot asItIs => asItIs,
        Handle handle => new(new HostType("handle").Bits, Copy(handle), true),
        Callback callback => new(new HostType("callable").Bits, Callables.GetOrAdd(callback, NewCallable), false),
        string text => WriteText(text, declared.Element.StartsWith("string", StringComparison.Ordinal) ? declared.Element : "string8"),
        char letter => new(declared.Bits, BitConverter.ToUInt32([.. EncodingOf(declared.Element).GetBytes([letter]), 0, 0, 0]), false),
        Array items when declared.IsPacked => WritePacked([.. items.Cast<object?>().Select(item => Write(item, declared))], declared),
        IList items => WriteRows(items, declared),
        _ => WriteScalar(value),
    };

    /// <summary>An array of either form is read as <c>object[]</c>.</summary>
    public static object? Read(Slot slot) => HostType.Of(slot.Type) switch
    {
        { IsPacked: true } type => ReadPacked(*(Slots*)slot.Bits, type.Element),
        { Dimensions: > 0 } => Array.ConvertAll(((Slots*)slot.Bits)->All.ToArray(), Read),
        { Element: "null" } => null,
        { Element: "handle" } => *(Handle*)slot.Bits,
        { Element: "callable" } => Entity.Of(*(Callable*)slot.Bits),
        { Element: ['s', 't', ..] name } => ReadText((byte*)slot.Bits, EncodingOf(name)),
        { Element: ['c', 'h', ..] name } => ReadText((byte*)&slot + sizeof(ulong), EncodingOf(name)).Single(),
        var type => RuntimeHelpers.Box(ref BitConverter.GetBytes(slot.Bits)[0], Scalars[type.Element].TypeHandle),
    };

    private static Encoding EncodingOf(string type) => type[^1] switch { '8' => Encoding.UTF8, '6' => Encoding.Unicode, _ => Encoding.UTF32 };

    private static int SizeOf(string element) => Scalars.TryGetValue(element, out Type? type) ? RuntimeHelpers.SizeOf(type.TypeHandle) : element[0] == 'c' ? 4 : 8;

    private static Slot WriteText(string text, string type) => new(new HostType(type).Bits, Copy<byte>(EncodingOf(type).GetBytes(text + '\0')), true);

    private static string ReadText(byte* text, Encoding encoding)
    {
        int unit = encoding.GetByteCount("\0"), length = 0;
        while (new Span<byte>(text + length, unit).ContainsAnyExcept((byte)0))
        {
            length += unit;
        }

        return encoding.GetString(text, length);
    }

    /// <summary>The bytes that a narrow number does not use hold rubbish, as in a slot that was used before.</summary>
    private static Slot WriteScalar(object value)
    {
        string name = Scalars.Single(pair => pair.Value == value.GetType()).Key;
        long bits = 0x5A5A5A5A5A5A5A5A;
        using var pinned = new PinnedGCHandle<object>(value);
        NativeMemory.Copy(pinned.GetAddressOfObjectData(), &bits, (nuint)SizeOf(name));
        return new(new HostType(name).Bits, bits, false);
    }

    private static Slot WritePacked(Slot[] items, HostType declared)
    {
        nint data = Copy<byte>([.. items.SelectMany(item => BitConverter.GetBytes(item.Bits).Take(SizeOf(declared.Element)))]);
        return new(declared.Bits, Copy<long>(data, items.Length), true);
    }

    private static Slot WriteRows(IList items, HostType declared)
    {
        var rows = new Slots((nint)NewSlots(items.Count), items.Count, Math.Max(declared.Dimensions, 1));
        for (int i = 0; i < items.Count; i++)
        {
            rows.All[i] = Write(items[i], declared with { Dimensions = Math.Max(declared.Dimensions - 1, 0) });
        }

        return new((declared with { Dimensions = 1 }).Bits, Copy(rows), true);
    }

    private static object?[] ReadPacked(Slots packed, string element) => [.. Enumerable.Range(0, (int)packed.Length).Select(index =>
    {
        long bits = 0;
        NativeMemory.Copy((byte*)packed.Items + (index * SizeOf(element)), &bits, (nuint)SizeOf(element));
        return bits == 0 && element.StartsWith("string", StringComparison.Ordinal) ? null : Read(new Slot(new HostType(element).Bits, bits, false));
    })];

    private static nint NewCallable(Callback callback)
    {
        ulong[] parameters = [.. HostType.ParseAll(callback.Parameters).Select(type => type.Bits)];
        ulong[] results = [.. HostType.ParseAll(callback.Results).Select(type => type.Bits)];
        nint function = parameters.Length + results.Length > 0
            ? (nint)(delegate* unmanaged<nint, Slots*, nint*, void>)&CallWithValues
            : (nint)(delegate* unmanaged<nint, nint*, void>)&CallWithoutValues;
        nint call = Copy(function, GCHandle.ToIntPtr(GCHandle.Alloc(callback)));
        return Copy(new Callable(call, Copy<ulong>(parameters), (sbyte)parameters.Length, Copy<ulong>(results), (sbyte)results.Length));
    }

    [UnmanagedCallersOnly]
    private static void CallWithValues(nint context, Slots* values, nint* error) => Answer(context, values[0], values[1], error);

    [UnmanagedCallersOnly]
    private static void CallWithoutValues(nint context, nint* error) => Answer(context, default, default, error);

    private static void Answer(nint context, Slots arguments, Slots results, nint* error)
    {
        var callback = (Callback)GCHandle.FromIntPtr(context).Target!;
        try
        {
            object?[] values = callback.Body(Array.ConvertAll(arguments.All.ToArray(), Read));
            values.Zip(HostType.ParseAll(callback.Results), Write).ToArray().CopyTo(results.All);
        }
        catch (Exception failure)
        {
            *error = (nint)WriteText(failure.Message, "string8").Bits;
        }
    }

    public record struct Callable(nint Call, nint Parameters, sbyte ParameterCount, nint Results, sbyte ResultCount);
}
