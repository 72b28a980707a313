using System.Runtime.CompilerServices;
using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Calls;
using MetaFFI.Runtime.Dotnet.Errors;
using static MetaFFI.Runtime.Dotnet.Python.CPython;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>Reads the values of one call as the binder takes them, and holds what they borrow until it is disposed of.</summary>
internal sealed unsafe class PythonReader : IDisposable
{
    private const int ShortList = 16;

    private static readonly object True = true;
    private static readonly object False = false;

    private List<BufferValue>? _buffers;
    private List<Borrowed>? _held;

    /// <summary>Whether a value stands for part of an expression tree, so that the call must be recorded and not made.</summary>
    public bool HasRecorded { get; private set; }

    /// <exception cref="ValueException">It does not convert.</exception>
    public static object? Convert(nint value, Type target)
    {
        using var reader = new PythonReader();
        object? read = reader.Read(value);
        return reader.HasRecorded ? throw Recorded.Escaped() : Converter.Convert(read, target);
    }

    /// <summary>What a function gave. A plain result stands for a finished task.</summary>
    public static object? ConvertResult(nint value, Type target)
    {
        using var reader = new PythonReader();
        object? read = reader.Read(value);
        return reader.HasRecorded ? throw Recorded.Escaped() : Tasks.FinishedWith(read, target) ?? Converter.Convert(read, target);
    }

    /// <summary>The .NET object that it stands for; null if it is Python's own.</summary>
    public static object? Unwrap(nint value)
    {
        Wrapper* wrapper = Wrappers.Find(value);
        if (wrapper is not null)
        {
            return Wrappers.Read(wrapper);
        }

        Type? @enum = ClassTable.Find(Py.TypeOf(value)) is { Type.IsEnum: true } known ? known.Type : null;
        return @enum is null ? null : Enum.ToObject(@enum, PyLong_AsUnsignedLongLongMask(value));
    }

    public object? Read(nint value) => Read(value, depth: 0);

    /// <summary>A struct is its own box here, since a method may change it.</summary>
    public object? ReadReceiver(nint value) => Wrappers.IsWrapper(value) ? Note(Wrappers.Read((Wrapper*)value)) : Read(value);

    public object?[] ReadAll(ReadOnlySpan<nint> values)
    {
        object?[] read = new object?[values.Length];
        for (int i = 0; i < read.Length; i++)
        {
            read[i] = Read(values[i]);
        }

        return read;
    }

    /// <summary>Copies arrays back to their buffers, now or when the task that the call gave ends.</summary>
    public void CopyBackAfter(ref object? result)
    {
        if (_buffers?.FindAll(buffer => buffer.NeedsCopyBack) is { Count: > 0 } copied && LateCopies.TryPostpone(ref result, copied))
        {
            _buffers.RemoveAll(copied.Contains);
        }
    }

    public void Dispose()
    {
        _buffers?.ForEach(buffer => buffer.Dispose());
        _held?.ForEach(each => Py_DecRef(each.Pointer));
    }

    private static object ReadInteger(nint value)
    {
        int overflow;
        long number = PyLong_AsLongLongAndOverflow(value, &overflow);
        return overflow == 0 ? Numbers.AsLiteral(number) : KnownValues.OfHugeInteger(value);
    }

    private static Array? ReadNumbers(nint[] items)
    {
        nint type = items.Length > ShortList ? Py.TypeOf(items[0]) : 0;
        if ((type != Py.FloatType && type != Py.IntType) || !Array.TrueForAll(items, item => Py.TypeOf(item) == type))
        {
            return null;
        }

        if (type == Py.FloatType)
        {
            return Array.ConvertAll(items, PyFloat_AsDouble);
        }

        int overflow = 0;
        long[] integers = new long[items.Length];
        for (int i = 0; i < items.Length && overflow == 0; i++)
        {
            integers[i] = PyLong_AsLongLongAndOverflow(items[i], &overflow);
        }

        return overflow == 0 ? Numbers.AsLiterals(integers) : null;
    }

    private object? Read(nint value, int depth)
    {
        nint type = Py.TypeOf(value);
        return value switch
        {
            _ when type == Py.IntType => ReadInteger(value),
            _ when type == Py.TextType => Py.ToText(value),
            _ when type == Py.FloatType => PyFloat_AsDouble(value),
            _ when type == Py.BoolType => value == Py.True ? True : False,
            _ when value == Py.None => null,
            _ when type == Py.BytesType => Borrow(value),
            _ when Unwrap(value) is { } known => Note(RuntimeHelpers.GetObjectValue(known)),
            _ when Py.Is(value, Py.ListType) => ReadList(value, ListKind.List, depth + 1),
            _ when Py.Is(value, Py.TupleType) => ReadList(value, ListKind.Tuple, depth + 1),
            _ when Py.Is(value, Py.DictType) => ReadMap(value, depth + 1),
            _ when Py.Is(value, Py.SetType) || Py.Is(value, Py.FrozenSetType) => ReadList(value, ListKind.Set, depth + 1),
            _ => ReadOther(value, depth),
        };
    }

    private object? Note(object? value)
    {
        HasRecorded |= value is Recorded || (value is FunctionValue && Recording.IsActive);
        return value;
    }

    private nint Hold(nint owned)
    {
        (_held ??= []).Add(new Borrowed(Py.Checked(owned)));
        return owned;
    }

    private HostList ReadMap(nint map, int depth) => ReadList(Hold(PyMapping_Items(map)), ListKind.Map, depth);

    /// <summary>From a copy, since reading an item may run code that changes the list.</summary>
    private HostList ReadList(nint list, ListKind kind, int depth)
    {
        nint[] items = depth <= HostList.MostDepth ? Py.ItemsOf(Hold(PySequence_Tuple(list))) : throw HostList.TooDeep();
        return new HostList(ReadNumbers(items) ?? Array.ConvertAll(items, item => Read(item, depth)), kind);
    }

    private BufferValue Borrow(nint value)
    {
        var buffer = new BufferValue(value);
        (_buffers ??= []).Add(buffer);
        return buffer;
    }

    private object? ReadOther(nint value, int depth)
    {
        if (Py.Is(value, Py.TypeType) && TypeSpecs.TryRead(value) is { } type)
        {
            return new ClassValue(type, value);
        }

        nint[] answer = Py.ItemsOf(Hold(Package.Call("_values.classify", new Borrowed(value))));
        string kind = Py.ToText(answer[0]);
        return kind switch
        {
            "plain" => Read(answer[1], depth),
            "function" => Note(new FunctionValue(value, answer.AsSpan(1))),
            "buffer" => Borrow(value),
            "alias" => new ClassValue(TypeSpecs.Read(value), value),
            "file" or "iterable" or "range" or "object" => new ObjectValue(value, kind),
            _ => KnownValues.Of(kind, ReadAll(answer.AsSpan(1))),
        };
    }
}
