using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Calls;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Hosting;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Xllr;

/// <summary>
/// A function of the host's. The same function is the same object for as long as .NET holds it, which makes its delegates
/// equal, so that one can remove the event handler that another added.
/// </summary>
internal abstract class SlotFunction(HostLanguage language) : HostFunction
{
    private readonly ConcurrentDictionary<Type, Delegate> _delegates = new(concurrencyLevel: 1, capacity: 1);

    public override object To(Type target) => _delegates.GetOrAdd(target, NewDelegate);

    /// <summary>Gives one value for each output of <paramref name="signature"/>, a delegate's <c>Invoke</c>.</summary>
    public object?[] Invoke(Callee signature, object?[] arguments)
    {
        // Calls that nest without end then fail as an exception, which the host survives.
        RuntimeHelpers.EnsureSufficientExecutionStack();
        using PythonLock? held = language == HostLanguage.Python ? PythonLock.Take() : null;
        HostCallable callable = Borrow(arguments.Length, signature.Outputs.Length);
        Span<Slot> slots = stackalloc Slot[arguments.Length + callable.Results.Length];
        Span<Slot> results = slots[arguments.Length..];
        Slot.Reset(slots);
        using var memory = new ValueMemory();
        try
        {
            WriteArguments(slots[..arguments.Length], signature, arguments, callable, new HostWriter(memory, language));
            callable.Invoke(slots[..arguments.Length], results);
            return ReadResults(results, signature);
        }
        catch (ValueException error)
        {
            throw new HostCallbackException($"the host's function does not suit {signature}: {error.Message}");
        }
        finally
        {
            HostValues.Free(results);
            GiveBack(callable);
        }
    }

    protected abstract HostCallable Borrow(int parameterCount, int resultCount);

    protected virtual void GiveBack(HostCallable callable)
    {
    }

    private void WriteArguments(Span<Slot> slots, Callee signature, object?[] arguments, HostCallable callable, HostWriter writer)
    {
        for (int i = 0; i < arguments.Length; i++)
        {
            // Python reads what it gets, and declares a parameter with no annotation as a handle.
            HostType declared = language == HostLanguage.Python ? HostType.Any : callable.Parameters[i];
            writer.Write(ref slots[i], arguments[i], declared, signature.Inputs[i + 1].Carrier);
        }
    }

    private Delegate NewDelegate(Type type) => SlotCallback.Delegates.Create(type, new SlotCallback.Bound(this, Callee.OfDelegate(type)));

    private object?[] ReadResults(Span<Slot> results, Callee signature)
    {
        var reader = new HostReader(narrowsIntegers: language == HostLanguage.Python);
        object?[] values = new object?[signature.Outputs.Length];
        for (int i = 0; i < values.Length; i++)
        {
            CallValue output = signature.Outputs[i];
            object? value = i < results.Length ? reader.Read(results[i]) : null;
            bool isUnchangedSpan = value is null && output.Type.IsSpan;
            values[i] = isUnchangedSpan ? null : Tasks.FinishedWith(value, output.Carrier) ?? Converter.Convert(value, output.Carrier);
        }

        return values;
    }
}
