using System.Globalization;
using System.Runtime.CompilerServices;
using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Calls;
using MetaFFI.Runtime.Dotnet.Signatures;
using static MetaFFI.Runtime.Dotnet.Python.CPython;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>Gives .NET's values to Python, each as a new reference.</summary>
internal static class PythonWriter
{
    /// <summary>The same as the other, but the compiler leaves only one branch of it, and boxes no number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static nint Typed<T>(T value) =>
        typeof(T) == typeof(int) ? Py.Checked(PyLong_FromLongLong(Unsafe.As<T, int>(ref value)))
        : typeof(T) == typeof(long) ? Py.Checked(PyLong_FromLongLong(Unsafe.As<T, long>(ref value)))
        : typeof(T) == typeof(byte) ? Py.Checked(PyLong_FromLongLong(Unsafe.As<T, byte>(ref value)))
        : typeof(T) == typeof(double) ? Py.Checked(PyFloat_FromDouble(Unsafe.As<T, double>(ref value)))
        : typeof(T) == typeof(bool) ? Py.FromBool(Unsafe.As<T, bool>(ref value))
        : Write(value);

    public static nint Write(object? value) => value switch
    {
        null => Py.NewReference(Py.None),
        string text => Py.FromText(text),
        ValueType => WriteValue(value),
        _ => WriteObject(value),
    };

    public static nint ToTuple(ReadOnlySpan<object?> items)
    {
        using var tuple = new Owned(PyTuple_New(items.Length));
        for (int i = 0; i < items.Length; i++)
        {
            _ = PyTuple_SetItem(tuple, i, Write(items[i]));
        }

        return Py.NewReference(tuple);
    }

    /// <summary>What a call gave, as <see cref="ObjectThunk"/> has it. A span was changed in place, so it is no result here.</summary>
    public static nint WriteOutputs(Callee callee, object? result)
    {
        if (callee.Outputs.Length == 0 || (callee.Outputs.Length == 1 && callee.Result is not null))
        {
            return Write(result);
        }

        object?[] all = callee.Outputs.Length > 1 && result is HostList { Items: object?[] several } ? several : [result];
        object?[] given = [.. all.Where((_, index) => !IsSpanInPlace(callee, callee.Outputs[index]))];
        if (given.Length < 2)
        {
            return Write(given.FirstOrDefault());
        }

        nint tuple = ToTuple(given);
        return callee.Result?.Type == typeof(bool) ? Package.Call("_members.Outcome", new HandedOver(tuple)) : tuple;
    }

    public static bool IsSpanInPlace(Callee callee, CallValue output) => output != callee.Result && output.Passing == Passing.ByValue;

    private static nint WriteObject(object value)
    {
        // Most results are plain objects, and their class says so at one look.
        if (ClassTable.Known(value.GetType()) is { IsPlain: true } plain)
        {
            return Wrappers.New(plain.Pointer, value, value.GetType().TypeHandle.Value);
        }

        return value switch
        {
            Borrowed borrowed => Py.NewReference(borrowed.Pointer),
            HandedOver given => given.Pointer,
            Opaque opaque => Py.NewReference(opaque.Held.Pointer),
            HostList { Items: object?[] items } => ToTuple(items),
            Recorded recorded => Package.Call("_expressions.StandIn", new HandedOver(Wrappers.New(Py.Extension.WrapperType, recorded))),
            Exception exception => PythonErrors.ToPython(exception),
            IPythonDerived derived => PythonHalf.Of(derived).Instance(),
            _ => Wrappers.New(ClassTable.For(value.GetType()).Pointer, value),
        };
    }

    private static nint WriteValue(object value) => value switch
    {
        bool flag => Py.FromBool(flag),
        double real => Py.Checked(PyFloat_FromDouble(real)),
        float real => Py.Checked(PyFloat_FromDouble(real)),
        char letter => Py.FromText(letter.ToString()),
        ulong or nuint => Py.Checked(PyLong_FromUnsignedLongLong((ulong)Numbers.BitsOf(value))),
        _ when Numbers.IsInteger(value) => Py.Checked(PyLong_FromLongLong(Numbers.BitsOf(value))),
        decimal exact => Package.Call("_values.decimal_of", exact.ToString(CultureInfo.InvariantCulture)),
        Enum member => Package.Call(ClassTable.For(member.GetType()).Pointer, NumberOf(member)),
        _ => Wrappers.New(ClassTable.For(value.GetType()).Pointer, RuntimeHelpers.GetObjectValue(value)),
    };

    public static object NumberOf(Enum member) =>
        member.GetTypeCode() == TypeCode.UInt64 ? (ulong)Numbers.BitsOf(member) : (object)Numbers.BitsOf(member);
}
