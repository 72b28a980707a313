using System.Runtime.CompilerServices;
using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Signatures;
using static MetaFFI.Runtime.Dotnet.Python.CPython;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>How an override reaches its Python object.</summary>
internal enum Dispatch : byte
{
    Method,
    GetAttribute,
    SetAttribute,
    GetItem,
    SetItem,
}

/// <summary>What a generated method calls: a function, or a member of the object that it belongs to.</summary>
internal sealed unsafe class PythonCallback(Callee signature)
{
    public PythonCallable? Callable { get; init; }

    public Dispatch Dispatch { get; init; }

    /// <summary>The member's name, as an interned <c>str</c> that is never dropped.</summary>
    public nint Name { get; init; }

    /// <summary>How many values Python gives back.</summary>
    public int ResultCount { get; } = CountResults(signature);

    /// <summary>For a member, the first argument is the object.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public nint Call(nint* arguments, int count) =>
        Callable is { } callable ? PyObject_Vectorcall(callable.Function.Pointer, arguments, (nuint)count, 0)
        : Dispatch == Dispatch.Method ? PyObject_VectorcallMethod(Name, arguments, (nuint)count, 0)
        : Access(arguments, count);

    /// <summary>For an error. <paramref name="self"/> is the object of an override.</summary>
    public string Describe(nint self) => Callable is null
        ? $"{Py.TypeNameOf(self)}.{Py.ToText(Name)}, which overrides {signature},"
        : $"the function for {CSharpNames.Of(signature.Owner ?? typeof(Delegate))}";

    private static int CountResults(Callee signature) => signature.Outputs.Count(output => !PythonWriter.IsSpanInPlace(signature, output));

    private nint Access(nint* arguments, int count)
    {
        switch (Dispatch)
        {
            case Dispatch.GetAttribute:
                return PyObject_GetAttr(arguments[0], Name);
            case Dispatch.SetAttribute:
                return PyObject_SetAttr(arguments[0], Name, arguments[1]) < 0 ? 0 : Py.NewReference(Py.None);
            default:
                object?[] all = [.. new ReadOnlySpan<nint>(arguments, count).ToArray().Select(each => new Borrowed(each))];
                object?[] keys = all[1..(Dispatch == Dispatch.SetItem ? ^1 : ^0)];
                object? key = keys.Length == 1 ? keys[0] : new HostList(keys);
                return Package.CallMethod(arguments[0], Py.ToText(Name), Dispatch == Dispatch.SetItem ? [key, all[^1]] : [key]);
        }
    }
}
