using System.Buffers;

namespace MetaFFI.Idl.Dotnet.Memory;

/// <summary>Reads memory in place. Closing it unpins the memory and disposes of its owner, if it has one.</summary>
internal sealed unsafe class PinnedStream(MemoryHandle memory, int length, IDisposable? owner)
    : UnmanagedMemoryStream(length == 0 ? (byte*)1 : (byte*)memory.Pointer, length) // the base refuses null even with no bytes
{
    private MemoryHandle _memory = memory;

    protected override void Dispose(bool disposing)
    {
        base.Dispose(disposing);
        _memory.Dispose();
        owner?.Dispose();
    }
}
