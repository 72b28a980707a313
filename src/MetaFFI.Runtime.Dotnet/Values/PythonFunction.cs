using System.Collections.Concurrent;
using MetaFFI.Runtime.Dotnet.Abi;

namespace MetaFFI.Runtime.Dotnet.Values;

/// <summary>A Python function that came as a handle. It takes and gives <c>any</c>, so it needs no annotations.</summary>
internal sealed class PythonFunction : HostFunction
{
    private static readonly WeakSet<PythonFunction> Known = new();

    /// <summary>The finalizer's thread must not wait for Python, so the next caller frees these.</summary>
    private static readonly ConcurrentQueue<HostCallable> Abandoned = new();

    private readonly nint _function;

    /// <summary>
    /// MetaFFI locks a wrapper while it runs, so a function that recurses, or runs on two threads, needs one for each call.
    /// The first only keeps the function alive.
    /// </summary>
    private readonly List<HostCallable> _idle = [];

    private PythonFunction(nint function)
        : base(HostLanguage.Python)
    {
        _function = function;
        _idle.Add(HostCallable.WrapPython(function, 0, 0));
        Arity = Python.ArityOf(function);
    }

    ~PythonFunction() => _idle.ForEach(Abandoned.Enqueue);

    public override (int Fewest, int Most) Arity { get; }

    /// <summary>Null where the object cannot be called.</summary>
    public static PythonFunction? For(nint value)
    {
        using Python.Held held = Python.Enter();
        while (Abandoned.TryDequeue(out HostCallable? wrapper))
        {
            wrapper.FreePythonWrapper();
        }

        return Python.IsCallable(value)
            ? Known.FindOrAdd(Python.HashOf(value), known => Python.AreEqual(known._function, value), () => new PythonFunction(value))
            : null;
    }

    protected override HostCallable Borrow(int parameterCount, int resultCount)
    {
        lock (_idle)
        {
            int index = _idle.FindIndex(1, each => each.Parameters.Length == parameterCount && each.Results.Length == resultCount);
            if (index >= 0)
            {
                HostCallable wrapper = _idle[index];
                _idle.RemoveAt(index);
                return wrapper;
            }
        }

        return HostCallable.WrapPython(_function, parameterCount, resultCount);
    }

    protected override void GiveBack(HostCallable callable)
    {
        lock (_idle)
        {
            _idle.Add(callable);
        }
    }
}
