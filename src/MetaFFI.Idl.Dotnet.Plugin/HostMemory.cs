using System.Buffers;

namespace MetaFFI.Idl.Dotnet.Plugin;

/// <summary>The caller's bytes, read where they are. They stay the caller's.</summary>
internal sealed unsafe class HostMemory(byte* pointer, int length) : MemoryManager<byte>
{
    public override Span<byte> GetSpan() => new(pointer, length);

    public override MemoryHandle Pin(int elementIndex = 0) => new(pointer + elementIndex);

    public override void Unpin()
    {
    }

    protected override void Dispose(bool disposing)
    {
    }
}
