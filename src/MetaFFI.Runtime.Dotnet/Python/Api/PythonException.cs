using System.Runtime.CompilerServices;
using MetaFFI.Runtime.Dotnet.Errors;
using static MetaFFI.Runtime.Dotnet.Python.CPython;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>A Python exception on its way through .NET.</summary>
internal sealed unsafe class PythonException(PythonObject raised, string message) : HostCallbackException(message)
{
    /// <summary>A .NET exception that Python raised, with Python's object for it, so that the same one comes back.</summary>
    private static WeakReference<ConditionalWeakTable<Exception, PythonObject>>? s_inFlight;

    public PythonObject Raised => raised;

    /// <summary>Takes Python's current error. One of .NET's own goes on as itself, so that a library can catch it.</summary>
    public static Exception Take()
    {
        nint type, value, traceback;
        PyErr_Fetch(&type, &value, &traceback);
        if (type == 0)
        {
            return new HostCallbackException("Python failed, and gave no error");
        }

        PyErr_NormalizeException(&type, &value, &traceback);
        using var error = new Owned(value);
        _ = traceback == 0 ? 0 : PyException_SetTraceback(value, traceback);
        Py_DecRef(traceback);
        Py_DecRef(type);
        return For(value);
    }

    public static Exception For(nint error)
    {
        if (Wrappers.ObjectOfException(error) is not { } own)
        {
            return new PythonException(new PythonObject(error), Describe(error));
        }

        // The table is held weakly, since Python's object holds the exception.
        if (s_inFlight is null || !s_inFlight.TryGetTarget(out ConditionalWeakTable<Exception, PythonObject>? table))
        {
            s_inFlight = new(table = []);
        }

        table.AddOrUpdate(own, new PythonObject(error));
        return own;
    }

    /// <summary>The object by which Python last raised it, or 0.</summary>
    public static nint TakeRaisedAs(Exception exception)
    {
        if (s_inFlight is null || !s_inFlight.TryGetTarget(out var table) || !table.Remove(exception, out PythonObject? raised))
        {
            return 0;
        }

        using (raised)
        {
            return raised.IsAlive ? Py.NewReference(raised.Pointer) : 0;
        }
    }

    /// <summary>It calls no Python function that it could do without, since the error may be that the stack is full.</summary>
    private static string Describe(nint error)
    {
        nint text = PyObject_Repr(error);
        PyErr_Clear();
        string description = text == 0 ? "a Python exception" : Py.ToText(text);
        Py_DecRef(text);
        return description;
    }
}

/// <summary>A failure that Python has a built-in exception for.</summary>
internal sealed class BuiltInError(string type, string message) : CallException(message)
{
    public string PythonType => type;
}
