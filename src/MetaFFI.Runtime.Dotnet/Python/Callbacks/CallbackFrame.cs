using System.Runtime.CompilerServices;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Handles;
using MetaFFI.Runtime.Dotnet.Hosting;
using static MetaFFI.Runtime.Dotnet.Python.CPython;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>One call from .NET to Python. A generated method has it as a local, and takes these steps in their order.</summary>
internal unsafe struct CallbackFrame
{
    private PythonCallback _callback;
    private PythonHalf? _half;
    private nint* _arguments;
    private int _count;
    private nint _result;
    private PythonLock _lock;
    private List<(long Handle, Array Items)>? _spans;

    /// <summary><paramref name="room"/> holds the object and each argument.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Begin(object callback, nint* room)
    {
        // Calls that nest without end then fail as an exception, which the host survives.
        RuntimeHelpers.EnsureSufficientExecutionStack();
        _callback = Unsafe.As<PythonCallback>(callback);
        _arguments = room;
        _lock = PythonLock.Take();
    }

    public void AddSelf(IPythonDerived self)
    {
        _half = PythonHalf.Of(self);
        Push(_half.Instance());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add<T>(T value) => Push(PythonWriter.Typed(value));

    /// <summary>Python gets a copy of the span's items, by a handle that ends with the call.</summary>
    public void AddSpan(Array items)
    {
        Push(PythonWriter.Write(items));
        (_spans ??= []).Add((((Wrapper*)_arguments[_count - 1])->Handle, items));
    }

    public readonly Array SpanAt(int index) => _spans?[index].Items ?? throw new InvalidOperationException("The call has no span.");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Invoke()
    {
        _result = Py.Checked(_callback.Call(_arguments, _count));
        if (_callback.ResultCount != 1 && _result != Py.None)
        {
            CheckResults();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly T? Result<T>(int index)
    {
        nint value = _callback.ResultCount == 1 ? _result : ItemOfResult(index);
        if (typeof(T) == typeof(int) && Py.TypeOf(value) == Py.IntType)
        {
            int overflow;
            long number = PyLong_AsLongLongAndOverflow(value, &overflow);
            if (overflow == 0 && number == (int)number)
            {
                return (T)(object)(int)number;
            }
        }

        return typeof(T) == typeof(bool) && Py.TypeOf(value) == Py.BoolType ? (T)(object)(value == Py.True)
            : typeof(T) == typeof(double) && Py.TypeOf(value) == Py.FloatType ? (T)(object)PyFloat_AsDouble(value)
            : (T?)Convert(value, typeof(T));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void End()
    {
        _spans?.ForEach(static span => HandleTable.TryRelease(span.Handle));
        for (int i = 0; i < _count; i++)
        {
            Py.Drop(_arguments[i]);
        }

        Py.Drop(_result);
        _lock.Dispose();
        GC.KeepAlive(_callback);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Push(nint value) => _arguments[_count++] = value;

    private readonly EventLoop? Loop => _half is null ? _callback.Callable?.Loop : _half.Loop;

    private readonly void CheckResults()
    {
        // A coroutine that nobody awaited would never run.
        if (_callback.ResultCount == 0 && Py.TypeOf(_result) == Py.CoroutineType)
        {
            Coroutines.StartUnawaited(_result, Loop);
        }
    }

    private readonly nint ItemOfResult(int index) => Py.Is(_result, Py.TupleType) && PyTuple_Size(_result) == _callback.ResultCount
        ? PyTuple_GetItem(_result, index)
        : throw new CallException($"{Description()} must give a tuple of {_callback.ResultCount}: its result, then each out and ref value");

    private readonly string Description() => _callback.Describe(_count > 0 ? _arguments[0] : 0);

    private readonly object? Convert(nint value, Type target)
    {
        try
        {
            return Coroutines.TryStart(value, target, Loop, Description) ?? PythonReader.ConvertResult(value, target);
        }
        catch (ValueException error)
        {
            throw error.Within($"{Description()} gave a wrong result");
        }
    }
}
