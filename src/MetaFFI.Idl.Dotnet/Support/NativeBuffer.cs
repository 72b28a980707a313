using System.Buffers;
using System.Runtime.InteropServices;

namespace MetaFFI.Idl.Dotnet.Support;

/// <summary>File contents outside the garbage-collected heap, so that the host has its memory back when a call returns.</summary>
internal sealed unsafe class NativeBuffer : MemoryManager<byte>
{
    private NativeBuffer(int length)
    {
        Pointer = (byte*)NativeMemory.Alloc((nuint)length);
        Length = length;
    }

    public byte* Pointer { get; private set; }

    public int Length { get; private set; }

    /// <exception cref="EndOfStreamException">The stream has fewer bytes left.</exception>
    public static NativeBuffer Read(Stream stream, int length)
    {
        var buffer = new NativeBuffer(length);
        try
        {
            stream.ReadExactly(buffer.GetSpan());
            return buffer;
        }
        catch
        {
            buffer.Free();
            throw;
        }
    }

    public override Span<byte> GetSpan() => new(Pointer, Length);

    public override MemoryHandle Pin(int elementIndex = 0) => new(Pointer + elementIndex);

    public override void Unpin()
    {
    }

    public void Free()
    {
        NativeMemory.Free(Pointer);
        Pointer = null;
        Length = 0;
    }

    protected override void Dispose(bool disposing) => Free();
}
