using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Hosting;

namespace MetaFFI.Runtime.Dotnet.Xllr;

/// <summary>A function of the host's that MetaFFI can call, with the types that it takes and gives.</summary>
internal sealed unsafe class HostCallable
{
    private readonly XCall* _address;

    private HostCallable(XCall* address, HostType[] parameters, HostType[] results)
    {
        _address = address;
        Call = *address;
        Parameters = parameters;
        Results = results;
    }

    public XCall Call { get; }

    public HostType[] Parameters { get; }

    public HostType[] Results { get; }

    private static ReadOnlySpan<byte> PythonPlugin => "xllr.python3"u8;

    public static HostCallable? Read(in Slot slot)
    {
        var value = (CallableValue*)slot.Pointer;
        return value is null || value->Call is null || value->Call->Function == 0
            ? null
            : new HostCallable(value->Call, Copy(value->Parameters, value->ParameterCount), Copy(value->Results, value->ResultCount));
    }

    /// <summary>Lets the host call <paramref name="target"/> for as long as the process lives.</summary>
    public static HostCallable Of(object target, HostType[] parameters, HostType[] results) =>
        new(XCalls.New(target, parameters.Length + results.Length > 0), parameters, results);

    /// <summary>Has MetaFFI's Python plugin wrap a function, which it keeps alive until <see cref="FreePythonWrapper"/>.</summary>
    public static HostCallable WrapPython(nint function, int parameterCount, int resultCount)
    {
        if (Shim.Services.MakeCallable is null)
        {
            throw new ValueException("a Python function needs MetaFFI's XLLR, which is not in this process");
        }

        var types = new TypeDeclaration[Math.Max(parameterCount, resultCount) + 1];
        Array.Fill(types, new TypeDeclaration { Type = HostType.Any });
        byte* error = null;
        fixed (byte* plugin = PythonPlugin)
        {
            fixed (TypeDeclaration* any = types)
            {
                void* made = Shim.Services.MakeCallable(plugin, function, any, (sbyte)parameterCount, any, (sbyte)resultCount, &error);
                var call = (XCall*)made;
                return call is null
                    ? throw new ValueException($"MetaFFI could not wrap the Python function: {Shim.TakeError(error)}")
                    : new HostCallable(call, Copy(null, parameterCount), Copy(null, resultCount));
            }
        }
    }

    public void FreePythonWrapper()
    {
        byte* error = null;
        fixed (byte* plugin = PythonPlugin)
        {
            Shim.Services.FreeCall(plugin, _address, &error);
        }

        Shim.TakeError(error);
    }

    public void WriteTo(ref Slot slot, ValueMemory memory)
    {
        CallableValue* value = memory.Allocate<CallableValue>(1);
        *value = new CallableValue
        {
            Call = _address,
            Parameters = memory.Allocate<HostType>(Parameters.Length),
            ParameterCount = (sbyte)Parameters.Length,
            Results = memory.Allocate<HostType>(Results.Length),
            ResultCount = (sbyte)Results.Length,
        };
        Parameters.CopyTo(new Span<HostType>(value->Parameters, Parameters.Length));
        Results.CopyTo(new Span<HostType>(value->Results, Results.Length));
        slot.Set(HostType.Callable, (nint)value);
    }

    /// <exception cref="HostCallbackException">The host reported an error.</exception>
    public void Invoke(Span<Slot> arguments, Span<Slot> results)
    {
        byte* error = null;
        fixed (Slot* firstArgument = arguments, firstResult = results)
        {
            // With no parameters, Go writes its results through the first list.
            Slot* first = arguments.IsEmpty ? firstResult : firstArgument;
            SlotList* lists = stackalloc SlotList[2]
            {
                new() { First = first, Length = (ulong)arguments.Length, Dimensions = 1, IsCached = 1 },
                new() { First = firstResult, Length = (ulong)results.Length, Dimensions = 1, IsCached = 1 },
            };
            if (arguments.IsEmpty && results.IsEmpty)
            {
                ((delegate* unmanaged<nint, byte**, void>)Call.Function)(Call.Context, &error);
            }
            else
            {
                ((delegate* unmanaged<nint, SlotList*, byte**, void>)Call.Function)(Call.Context, lists, &error);
            }
        }

        if (Shim.TakeError(error) is { } text)
        {
            throw new HostCallbackException(text);
        }
    }

    private static HostType[] Copy(HostType* types, int count)
    {
        var copies = new HostType[Math.Max(0, count)];
        for (int i = 0; i < count; i++)
        {
            copies[i] = types is null ? HostType.Any : types[i];
        }

        return copies;
    }
}
