using System.Buffers;

namespace MetaFFI.Idl.Dotnet.Output;

/// <summary>Collects bytes in one buffer that fits the processor's cache, and hands them on each time it fills.</summary>
/// <remarks>It can take over the buffer of a <paramref name="finished"/> one.</remarks>
internal sealed class ChunkWriter(Action<ReadOnlySpan<byte>> consume, ChunkWriter? finished = null) : IBufferWriter<byte>
{
    private byte[] _buffer = finished?._buffer ?? GC.AllocateUninitializedArray<byte>(64 << 10, pinned: true);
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
