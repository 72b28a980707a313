using System.Runtime.CompilerServices;
using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Handles;
using static MetaFFI.Runtime.Dotnet.Python.CPython;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>The Python objects that stand for .NET's. An exception is no wrapper, but holds one.</summary>
internal static unsafe class Wrappers
{
    /// <summary>The metaclass of the classes that .NET's types have, but for exceptions and enums.</summary>
    public static nint PlainMetaclass { get; set; }

    /// <summary>The base of the classes of .NET's exceptions; 0 until there is one.</summary>
    public static nint ExceptionBase { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsWrapper(nint value) => Py.TypeOf(Py.TypeOf(value)) == PlainMetaclass || Py.Is(value, Py.Extension.WrapperType);

    public static nint New(nint type, object value) => New(type, value, KeyOf(value.GetType()));

    public static nint New(nint type, object value, nint key)
    {
        nint wrapper = Py.Checked(PyType_GenericAlloc(type, 0));
        Attach(wrapper, value, key);
        return wrapper;
    }

    public static void Attach(nint wrapper, object value, nint key)
    {
        ((Wrapper*)wrapper)->Handle = HandleTable.Add(value);
        ((Wrapper*)wrapper)->TypeKey = key;
    }

    public static nint KeyOf(Type type) => type.IsPrimitive || type == typeof(string) ? Wrapper.Literal : type.TypeHandle.Value;

    /// <summary>The wrapper that it is or holds, borrowed; null for anything else.</summary>
    public static Wrapper* Find(nint value)
    {
        if (IsWrapper(value))
        {
            return (Wrapper*)value;
        }

        if (ExceptionBase == 0 || !Py.Is(value, ExceptionBase))
        {
            return null;
        }

        using Owned held = Py.Attribute(value, "_object");
        return IsWrapper(held) ? (Wrapper*)held.Pointer : null;
    }

    public static Exception? ObjectOfException(nint error) =>
        Find(error) is var wrapper && wrapper is not null ? HandleTable.Peek(wrapper->Handle) as Exception : null;

    /// <summary>Its object, which for a Python subclass may not be constructed yet.</summary>
    public static object ObjectOf(Wrapper* wrapper) => ObjectOf(wrapper->Handle);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static object ObjectOf(long handle) => HandleTable.Peek(handle) ?? throw Missing(handle);

    /// <summary>As the binder takes it.</summary>
    public static object? Read(Wrapper* wrapper)
    {
        object value = ObjectOf(wrapper);
        if (wrapper->TypeKey == Wrapper.Unconstructed && value is IPythonDerived derived)
        {
            var half = PythonHalf.Of(derived);
            half.EnsureConstructed();
            wrapper->TypeKey = half.TypeKey;
        }

        bool isCast = (wrapper->TypeKey & Wrapper.CastMark) != 0;
        Type? declared = isCast ? Type.GetTypeFromHandle(RuntimeTypeHandle.FromIntPtr(wrapper->TypeKey - Wrapper.CastMark)) : null;
        return declared is null ? TypedValue.OfHeld(value) : new TypedValue(value, declared);
    }

    private static BuiltInError Missing(long handle) => handle == 0
        ? new BuiltInError("TypeError", "this .NET object has not been constructed")
        : new BuiltInError("ValueError", "this span was valid only during the call that gave it; copy what you need, as with bytes(span)");
}
