using System.Buffers;
using System.Runtime.InteropServices;

namespace MetaFFI.Idl.Dotnet.Memory;

/// <summary>Bytes outside the garbage-collected heap, so that the host has its memory back when a call returns.</summary>
internal sealed unsafe class NativeBuffer : MemoryManager<byte>
{
    public NativeBuffer(int length)
    {
        Length = length;
        Pointer = IsHuge ? HugePages.Allocate((nuint)length) : (byte*)NativeMemory.Alloc((nuint)length);
    }

    public byte* Pointer { get; private set; }

    public int Length { get; private set; }

    private bool IsHuge => HugePages.AreSupported && Length >= HugePages.Size / 8;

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
        if (IsHuge)
        {
            HugePages.Free(Pointer, (nuint)Length);
        }
        else
        {
            NativeMemory.Free(Pointer);
        }

        Pointer = null;
        Length = 0;
    }

    protected override void Dispose(bool disposing) => Free();
}
