using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Calls;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Overloads;
using MetaFFI.Runtime.Dotnet.Signatures;
using static MetaFFI.Runtime.Dotnet.Python.CPython;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>A Python buffer as an argument: borrowed for a span, shared for a <c>Memory</c>, and copied for an array.</summary>
internal sealed unsafe class BufferValue : ForeignValue, IDisposable
{
    private const byte RowOrder = (byte)'C';

    /// <summary>A <c>memoryview</c>, which keeps the memory where it is.</summary>
    private readonly PythonObject _memory;
    private readonly BufferArgument _argument;
    private readonly BufferView _view;
    private Array? _copy;
    private bool _isShared;

    public BufferValue(nint value)
    {
        using var memory = new Owned(PyMemoryView_FromObject(value));
        BufferView view;
        Py.Check(PyObject_GetBuffer(memory, &view, BufferView.WantsFormat | BufferView.WantsShape | BufferView.WantsStrides));

        // Its shape and strides are the memoryview's own, so they last as long as that does.
        _view = view;
        PyBuffer_Release(&view);
        _memory = new PythonObject(memory);
        string format = Marshal.PtrToStringUTF8((nint)view.Format) ?? "B";
        Type? item = view.Rank is > 0 and <= 32 ? BufferFormats.TypeOf(format, (int)view.ItemSize) : null;
        bool isFlat = view.Rank == 1 && PyBuffer_IsContiguous(&view, RowOrder) != 0;
        Type? array = view.Rank == 1 ? item?.MakeArrayType() : item?.MakeArrayType(view.Rank);
        string content = item is null ? $"format '{format}'" : CSharpNames.Of(item);
        _argument = new BufferArgument(array, isFlat, view.IsReadOnly == 0);
        Description = $"a {(_argument.IsWritable ? "" : "read-only ")}buffer of {content}";
    }

    public override Argument Argument => _argument;

    public override string Description { get; }

    public bool NeedsCopyBack => _copy is not null && _argument.IsWritable;

    private int Count => _view.Bytes / _view.ItemSize is var count && count <= Array.MaxLength
        ? (int)count
        : throw new ValueException($"a buffer of {count} items is longer than .NET allows") { IsOutOfRange = true };

    public override object? To(Type target)
    {
        Type plain = target.Plain;
        if (_argument.IsFlat && plain.IsSpan)
        {
            return new BorrowedMemory((nint)_view.Data, Count);
        }

        if (_argument.IsFlat && plain.IsMemory)
        {
            _isShared = true;
            Type shared = typeof(SharedMemory<>).MakeGenericType(plain.GenericTypeArguments);
            object? manager = Activator.CreateInstance(shared, _memory, (nint)_view.Data, Count);
            return Converter.Convert(shared.GetProperty(nameof(MemoryManager<>.Memory))?.GetValue(manager), target);
        }

        return Converter.Convert(_copy ??= Copy(), target);
    }

    public void Dispose()
    {
        if (NeedsCopyBack && _copy is { } copy)
        {
            BufferView view = _view;
            fixed (byte* items = &MemoryMarshal.GetArrayDataReference(copy))
            {
                _ = view.Bytes == 0 ? 0 : PyBuffer_FromContiguous(&view, items, view.Bytes, RowOrder);
            }
        }

        if (!_isShared)
        {
            _memory.Dispose();
        }
    }

    private Array Copy()
    {
        BufferView view = _view;
        Type type = _argument.ArrayType ?? throw new InvalidOperationException("The buffer fits no array.");
        int[] lengths = [.. new ReadOnlySpan<nint>(view.Shape, view.Rank).ToArray().Select(length => (int)Math.Min(length, int.MaxValue))];
        int count = Count;
        Array copy = type == typeof(byte[]) ? GC.AllocateUninitializedArray<byte>(count) : Array.CreateInstanceFromArrayType(type, lengths);
        fixed (byte* items = &MemoryMarshal.GetArrayDataReference(copy))
        {
            Py.Check(count == 0 ? 0 : PyBuffer_ToContiguous(items, &view, view.Bytes, RowOrder));
        }

        return copy;
    }

    /// <summary><c>ArrayType</c> is null for a format that .NET has no type for.</summary>
    private sealed record BufferArgument(Type? ArrayType, bool IsFlat, bool IsWritable) : ForeignArgument
    {
        public override Type? Type => ArrayType;

        public override Fit? FitFor(Type target)
        {
            bool isWrittenTo = target.Plain.Definition == typeof(Span<>) || target.Plain.Definition == typeof(Memory<>);
            bool converts = ArrayType is not null && ImplicitConversions.Exists(ArrayType, target);
            return converts && (IsWritable || !isWrittenTo) ? Fit.CSharp : null;
        }
    }

    private sealed class SharedMemory<T>(PythonObject owner, nint address, int length) : MemoryManager<T>
    {
        public override Span<T> GetSpan() =>
            owner.IsAlive ? new Span<T>((void*)address, length) : throw new ObjectDisposedException("buffer");

        public override MemoryHandle Pin(int elementIndex = 0) => new(Unsafe.Add<T>((void*)address, elementIndex), default, this);

        public override void Unpin()
        {
        }

        protected override void Dispose(bool disposing)
        {
        }
    }
}
