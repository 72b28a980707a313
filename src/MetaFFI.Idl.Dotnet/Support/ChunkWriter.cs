using System.Buffers;

namespace MetaFFI.Idl.Dotnet.Support;

/// <summary>Collects bytes in one buffer that fits the processor's cache, and hands them on each time it fills.</summary>
internal sealed class ChunkWriter(Action<ReadOnlySpan<byte>> consume) : IBufferWriter<byte>
{
    public const int ChunkBytes = 80 * 1024;

    private byte[] _buffer = GC.AllocateUninitializedArray<byte>(ChunkBytes);
    private int _used;

    public void Advance(int count) => _used += count;

    public Span<byte> GetSpan(int sizeHint = 0) => GetMemory(sizeHint).Span;

    public Memory<byte> GetMemory(int sizeHint = 0)
    {
        if (Math.Max(sizeHint, 1) > _buffer.Length - _used)
        {
            Flush();
            if (sizeHint > _buffer.Length)
            {
                _buffer = GC.AllocateUninitializedArray<byte>(sizeHint);
            }
        }

        return _buffer.AsMemory(_used);
    }

    public void Flush()
    {
        consume(_buffer.AsSpan(0, _used));
        _used = 0;
    }
}
