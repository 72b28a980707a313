using System.Runtime.InteropServices;

namespace MetaFFI.Idl.Dotnet.Support;

/// <summary>Collects output in one block that a C caller can take over. <c>NativeMemory</c> is the C library's <c>malloc</c> on every system.</summary>
internal sealed unsafe class MallocStream : WriteOnlyStream
{
    private byte* _buffer;
    private nuint _capacity;
    private nuint _length;

    public ReadOnlySpan<byte> Written => new(_buffer, (int)_length);

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        nuint needed = _length + (nuint)buffer.Length + 1;
        if (needed > _capacity)
        {
            // Large blocks grow by remapping, not copying, so small steps are cheap and spare a limited address space.
            Resize(needed + (needed / 4));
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

    private void Resize(nuint capacity)
    {
        _buffer = (byte*)NativeMemory.Realloc(_buffer, capacity);
        _capacity = capacity;
    }
}
