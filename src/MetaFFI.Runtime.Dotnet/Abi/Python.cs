using MetaFFI.Runtime.Dotnet.Errors;

namespace MetaFFI.Runtime.Dotnet.Abi;

/// <summary>The little of Python's C API that MetaFFI does not reach. All but the first two members need <see cref="Enter"/>.</summary>
internal static unsafe class Python
{
    private const int Equal = 2;
    private const int TakesAnyNumber = 0x04;

    private static readonly nint ThisThreadState = Shim.FindSymbol("PyGILState_GetThisThreadState"u8);

    private static bool IsPresent => ThisThreadState != 0;

    public static bool KnowsThisThread() => IsPresent && ((delegate* unmanaged<nint>)ThisThreadState)() != 0;

    /// <summary>Takes Python's global lock.</summary>
    public static Held Enter() => Shim.Services.EnterPython() is var state and >= 0 ? new Held(state) : throw new HostExitingException();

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

    public readonly struct Held(int state) : IDisposable
    {
        public void Dispose() => Shim.Services.LeavePython(state);
    }
}
