using System.Runtime.InteropServices;
using MetaFFI.Idl.Dotnet.Memory;

namespace MetaFFI.Idl.Dotnet.Output;

/// <summary>
/// Collects output in one block that a C caller can take over. <c>NativeMemory</c> is the C library's <c>malloc</c> on every system.
/// </summary>
internal sealed unsafe class MallocStream : WriteOnlyStream
{
    /// <summary>From this size on, glibc always gives a block a mapping of its own. What is never written takes no memory.</summary>
    private const int FirstCapacity = 34 << 20;

    /// <summary>More than the header that an allocator puts before a block.</summary>
    private const int HeaderBytes = 64;

    private byte* _buffer;
    private nuint _capacity;
    private nuint _length;

    public ReadOnlySpan<byte> Written => new(_buffer, (int)_length);

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        nuint needed = _length + (nuint)buffer.Length + 1;
        if (needed > _capacity)
        {
            Grow(needed);
        }

        buffer.CopyTo(new Span<byte>(_buffer + _length, buffer.Length));
        _length += (nuint)buffer.Length;
    }

    /// <summary>Gives the bytes away, with a NUL after them.</summary>
    public byte* Detach(out uint length)
    {
        Resize(_length + 1);
        byte* buffer = _buffer;
        buffer[_length] = 0;
        length = (uint)_length;
        _buffer = null;
        return buffer;
    }

    protected override void Dispose(bool disposing)
    {
        NativeMemory.Free(_buffer);
        _buffer = null;
        base.Dispose(disposing);
    }

    /// <summary>A mapping grows without a copy, so small steps are cheap and spare a limited address space.</summary>
    private void Grow(nuint needed)
    {
        Resize(HugePages.RoundUp(Math.Max(FirstCapacity, needed + (needed / 4))) - HeaderBytes);
        HugePages.Prefer(_buffer, _capacity);
        if (_length == 0)
        {
            HugePages.ConvertFirstPage(_buffer);
        }
    }

    private void Resize(nuint capacity)
    {
        _buffer = (byte*)NativeMemory.Realloc(_buffer, capacity);
        _capacity = capacity;
    }
}
