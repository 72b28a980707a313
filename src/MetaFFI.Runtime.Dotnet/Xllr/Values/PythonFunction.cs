using System.Collections.Concurrent;
using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Handles;

namespace MetaFFI.Runtime.Dotnet.Xllr;

/// <summary>A Python function that came as a handle. It takes and gives <c>any</c>, so it needs no annotations.</summary>
internal sealed class PythonFunction : SlotFunction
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
        (int fewest, int most) = PythonHost.ArityOf(function);
        Argument = new FunctionArgument(fewest, most);
    }

    ~PythonFunction() => _idle.ForEach(Abandoned.Enqueue);

    public override Argument Argument { get; }

    /// <summary>With Python's lock held.</summary>
    /// <exception cref="ValueException">The object cannot be called.</exception>
    public static PythonFunction For(nint value)
    {
        while (Abandoned.TryDequeue(out HostCallable? wrapper))
        {
            wrapper.FreePythonWrapper();
        }

        if (!PythonHost.IsCallable(value))
        {
            const string Advice = ".NET takes numbers, strings, bytes, lists, functions and its own handles";
            throw new ValueException($"a Python {PythonHost.TypeNameOf(value)} cannot cross; {Advice}");
        }

        nint hash = PythonHost.HashOf(value);
        return Known.FindOrAdd(hash, known => PythonHost.AreEqual(known._function, value), () => new PythonFunction(value));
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
