using System.Runtime.CompilerServices;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>A reference to a Python object, which is dropped at the end of its scope.</summary>
internal readonly struct Owned : IDisposable
{
    /// <summary>Takes what a function of Python's gave.</summary>
    /// <exception cref="PythonException">That was null.</exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Owned(nint pointer) => Pointer = Py.Checked(pointer);

    public nint Pointer { get; }

    public static implicit operator nint(Owned owned) => owned.Pointer;

    public void Dispose() => CPython.Py_DecRef(Pointer);
}

/// <summary>A Python object among .NET values. Someone else holds it.</summary>
internal sealed record Borrowed(nint Pointer);

/// <summary>A Python object among .NET values, whose reference goes to Python with it.</summary>
internal sealed record HandedOver(nint Pointer);

/// <summary>Lets Python's other threads run until it is disposed of.</summary>
internal readonly struct Unlocked() : IDisposable
{
    private readonly nint _threadState = CPython.PyEval_SaveThread();

    public void Dispose() => CPython.PyEval_RestoreThread(_threadState);
}
