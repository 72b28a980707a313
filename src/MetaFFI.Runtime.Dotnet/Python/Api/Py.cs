using System.Runtime.CompilerServices;
using System.Text;
using MetaFFI.Runtime.Dotnet.Hosting;
using static MetaFFI.Runtime.Dotnet.Python.CPython;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>
/// Python's own objects, and the small steps that all of this front takes. A result is a new reference unless it says not.
/// </summary>
internal static unsafe class Py
{
    public static readonly nint None = Shim.FindSymbol("_Py_NoneStruct"u8);
    public static readonly nint True = Shim.FindSymbol("_Py_TrueStruct"u8);
    public static readonly nint False = Shim.FindSymbol("_Py_FalseStruct"u8);
    public static readonly nint NotImplemented = Shim.FindSymbol("_Py_NotImplementedStruct"u8);
    public static readonly nint BoolType = Shim.FindSymbol("PyBool_Type"u8);
    public static readonly nint IntType = Shim.FindSymbol("PyLong_Type"u8);
    public static readonly nint FloatType = Shim.FindSymbol("PyFloat_Type"u8);
    public static readonly nint TextType = Shim.FindSymbol("PyUnicode_Type"u8);
    public static readonly nint BytesType = Shim.FindSymbol("PyBytes_Type"u8);
    public static readonly nint ListType = Shim.FindSymbol("PyList_Type"u8);
    public static readonly nint TupleType = Shim.FindSymbol("PyTuple_Type"u8);
    public static readonly nint DictType = Shim.FindSymbol("PyDict_Type"u8);
    public static readonly nint SetType = Shim.FindSymbol("PySet_Type"u8);
    public static readonly nint FrozenSetType = Shim.FindSymbol("PyFrozenSet_Type"u8);
    public static readonly nint TypeType = Shim.FindSymbol("PyType_Type"u8);
    public static readonly nint ModuleType = Shim.FindSymbol("PyModule_Type"u8);
    public static readonly nint CoroutineType = Shim.FindSymbol("PyCoro_Type"u8);
    public static readonly nint BoundMethodType = Shim.FindSymbol("PyMethod_Type"u8);
    public static readonly nint BuiltInType = Shim.FindSymbol("PyCFunction_Type"u8);

    /// <summary>As <c>sys.hexversion</c>.</summary>
    public static readonly uint Version = *(uint*)Shim.FindSymbol("Py_Version"u8);

    private static Extension s_extension;

    public static ref Extension Extension => ref s_extension;

    /// <summary>Borrowed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static nint TypeOf(nint value) => ((ObjectHead*)value)->Type;

    public static int ReferencesTo(nint value) => (int)((ObjectHead*)value)->References;

    public static bool Is(nint value, nint type) => TypeOf(value) == type || PyType_IsSubtype(TypeOf(value), type) != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static nint NewReference(nint value)
    {
        Py_IncRef(value);
        return value;
    }

    /// <summary>Spares the transition where the object lives on, so that no code can run. The value may be 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Drop(nint value)
    {
        if (value != 0 && ReferencesTo(value) != 1)
        {
            DropShared(value);
        }
        else
        {
            Py_DecRef(value);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static nint Checked(nint result) => result != 0 ? result : throw PythonException.Take();

    public static int Check(int status) => status >= 0 ? status : throw PythonException.Take();

    /// <summary>The value is a small <c>int</c> that the package gave.</summary>
    public static int ToCount(nint value) => (int)PyLong_AsUnsignedLongLongMask(value);

    public static nint FromBool(bool value) => NewReference(value ? True : False);

    public static nint FromText(string? text)
    {
        int littleEndian = -1;
        fixed (char* units = text)
        fixed (byte* keepLoneHalves = "surrogatepass"u8)
        {
            nint bytes = (nint)(text?.Length ?? 0) * sizeof(char);
            return text is null ? NewReference(None) : Checked(PyUnicode_DecodeUTF16(units, bytes, keepLoneHalves, &littleEndian));
        }
    }

    /// <summary>The value is a <c>str</c>.</summary>
    public static string ToText(nint value)
    {
        nint size;
        byte* utf8 = PyUnicode_AsUTF8AndSize(value, &size);
        return utf8 is null ? ToTextWithLoneHalves(value) : Encoding.UTF8.GetString(utf8, checked((int)size));
    }

    /// <summary>A name as Python keeps those of attributes.</summary>
    public static nint Intern(string name)
    {
        nint text = FromText(name);
        PyUnicode_InternInPlace(&text);
        return text;
    }

    public static Owned Attribute(nint owner, string name)
    {
        using var text = new Owned(Intern(name));
        return new Owned(PyObject_GetAttr(owner, text));
    }

    public static string TypeNameOf(nint value)
    {
        using Owned name = Attribute(TypeOf(value), "__name__");
        return ToText(name);
    }

    /// <summary>Borrowed from the tuple.</summary>
    public static nint[] ItemsOf(nint tuple)
    {
        nint[] items = new nint[Check((int)PyTuple_Size(tuple))];
        for (int i = 0; i < items.Length; i++)
        {
            items[i] = PyTuple_GetItem(tuple, i);
        }

        return items;
    }

    private static string ToTextWithLoneHalves(nint value)
    {
        PyErr_Clear();
        var text = new StringBuilder();
        for (nint i = 0, length = PyUnicode_GetLength(value); i < length; i++)
        {
            int point = PyUnicode_ReadChar(value, i);
            _ = point <= char.MaxValue ? text.Append((char)point) : text.Append(char.ConvertFromUtf32(point));
        }

        return text.ToString();
    }
}
