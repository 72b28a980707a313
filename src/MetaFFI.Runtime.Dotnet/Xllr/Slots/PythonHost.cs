using System.Runtime.InteropServices;
using MetaFFI.Runtime.Dotnet.Hosting;

namespace MetaFFI.Runtime.Dotnet.Xllr;

/// <summary>The little of Python's C API that MetaFFI does not reach. What takes an object needs <see cref="PythonLock"/>.</summary>
internal static unsafe class PythonHost
{
    private const int Equal = 2;
    private const int TakesAnyNumber = 0x04;

    private static bool IsPresent => Shim.Services.ThisPythonThread is not null;

    public static bool KnowsThisThread() => IsPresent && Shim.Services.ThisPythonThread() != 0;

    /// <summary>Runs Python's signal handlers, on its main thread. Gives the name of what one raised, or null.</summary>
    public static string? RunSignalHandlers()
    {
        if (!KnowsThisThread())
        {
            return null;
        }

        using PythonLock held = PythonLock.Take();
        if (((delegate* unmanaged<int>)Shim.FindSymbol("PyErr_CheckSignals"u8))() == 0)
        {
            return null;
        }

        nint raised = ((delegate* unmanaged<nint>)Shim.FindSymbol("PyErr_Occurred"u8))();
        ClearError();
        return NameOf(raised);
    }

    public static string TypeNameOf(nint value) => NameOf(((nint*)value)[1]);

    public static bool IsCallable(nint value) =>
        !IsPresent || ((delegate* unmanaged<nint, int>)Shim.FindSymbol("PyCallable_Check"u8))(value) != 0;

    /// <summary>Each mention of a bound method is a new object, so Python's own equality decides what the same function is.</summary>
    public static nint HashOf(nint value)
    {
        nint hash = IsPresent ? ((delegate* unmanaged<nint, nint>)Shim.FindSymbol("PyObject_Hash"u8))(value) : -1;
        ClearError();
        return hash == -1 ? value : hash;
    }

    public static bool AreEqual(nint first, nint second)
    {
        var compare = (delegate* unmanaged<nint, nint, int, int>)Shim.FindSymbol("PyObject_RichCompareBool"u8);
        bool areEqual = first == second || (IsPresent && compare(first, second, Equal) == 1);
        ClearError();
        return areEqual;
    }

    /// <summary>How many arguments it takes. One that is not written in Python does not say, and may take any number.</summary>
    public static (int Fewest, int Most) ArityOf(nint function)
    {
        nint code = IsPresent ? Attribute(function, "__code__"u8) : 0;
        if (code == 0)
        {
            return (0, int.MaxValue);
        }

        int declared = Measure(code, "co_argcount"u8, "PyLong_AsSsize_t"u8);
        int flags = Measure(code, "co_flags"u8, "PyLong_AsSsize_t"u8);
        int defaults = Measure(function, "__defaults__"u8, "PyObject_Size"u8);
        nint instance = Attribute(function, "__self__"u8);
        Drop(code);
        Drop(instance);
        int most = declared - (instance == 0 ? 0 : 1);
        return (Math.Max(0, most - defaults), (flags & TakesAnyNumber) == 0 ? most : int.MaxValue);
    }

    private static int Measure(nint owner, ReadOnlySpan<byte> attribute, ReadOnlySpan<byte> function)
    {
        nint value = Attribute(owner, attribute);
        nint measure = value == 0 ? 0 : ((delegate* unmanaged<nint, nint>)Shim.FindSymbol(function))(value);
        ClearError();
        Drop(value);
        return (int)Math.Max(0, measure);
    }

    private static nint Attribute(nint owner, ReadOnlySpan<byte> name)
    {
        fixed (byte* text = name)
        {
            nint value = ((delegate* unmanaged<nint, byte*, nint>)Shim.FindSymbol("PyObject_GetAttrString"u8))(owner, text);
            ClearError();
            return value;
        }
    }

    private static void Drop(nint value) => ((delegate* unmanaged<nint, void>)Shim.FindSymbol("Py_DecRef"u8))(value);

    private static void ClearError()
    {
        if (IsPresent)
        {
            ((delegate* unmanaged<void>)Shim.FindSymbol("PyErr_Clear"u8))();
        }
    }

    private static string NameOf(nint type)
    {
        nint name = Attribute(type, "__name__"u8);
        byte* text = ((delegate* unmanaged<nint, nint*, byte*>)Shim.FindSymbol("PyUnicode_AsUTF8AndSize"u8))(name, null);
        string decoded = Marshal.PtrToStringUTF8((nint)text) ?? "object";
        ClearError();
        Drop(name);
        return decoded;
    }
}
