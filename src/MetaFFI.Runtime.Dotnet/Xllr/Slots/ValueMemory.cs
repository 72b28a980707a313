using System.Runtime.InteropServices;

namespace MetaFFI.Runtime.Dotnet.Xllr;

/// <summary>The strings, arrays and handles that we show the host. They stay ours, and are freed all at once.</summary>
internal sealed unsafe class ValueMemory : IDisposable
{
    private const int BlockBytes = 8 << 10;

    private readonly byte* _firstBlock = (byte*)NativeMemory.Alloc(BlockBytes);
    private byte* _next;
    private byte* _end;

    /// <summary>The later blocks, each of which starts with the address of the one before.</summary>
    private void* _lastBlock;

    public ValueMemory() => Clear();

    /// <summary>A thread's results are freed this way when it ends.</summary>
    ~ValueMemory() => Free();

    public T* Allocate<T>(long count) where T : unmanaged
    {
        long size = ((count * sizeof(T)) + 7) & ~7;
        if (size > _end - _next)
        {
            AddBlock(Math.Max(size, BlockBytes));
        }

        _next += size;
        return (T*)(_next - size);
    }

    public void Dispose()
    {
        Free();
        GC.SuppressFinalize(this);
    }

    private void AddBlock(long size)
    {
        var block = (void**)NativeMemory.Alloc((nuint)(size + sizeof(void*)));
        *block = _lastBlock;
        _lastBlock = block;
        _next = (byte*)(block + 1);
        _end = _next + size;
    }

    public void Clear()
    {
        if (_lastBlock is not null)
        {
            FreeLaterBlocks();
        }

        _next = _firstBlock;
        _end = _firstBlock + BlockBytes;
    }

    private void FreeLaterBlocks()
    {
        while (_lastBlock is not null)
        {
            void* block = _lastBlock;
            _lastBlock = *(void**)block;
            NativeMemory.Free(block);
        }
    }

    private void Free()
    {
        FreeLaterBlocks();
        NativeMemory.Free(_firstBlock);
    }
}
