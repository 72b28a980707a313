using System.Buffers;

namespace MetaFFI.Idl.Dotnet.Support;

/// <summary>
/// Lets threads write numbered batches at once, and puts their bytes into a stream in order. The batch whose turn it
/// is writes straight through; the others park their bytes, and wait only when too many are parked.
/// </summary>
internal sealed class OrderedOutput
{
    private const int MostParkedBytes = 6 << 20;

    private readonly Stream _output;
    private readonly object _gate = new();
    private readonly Dictionary<int, Queue<ArraySegment<byte>>> _parked = [];
    private readonly HashSet<int> _finished = [];
    private readonly Stack<byte[]> _spare = [];
    private int _parkedBytes;
    private int _turn;
    private int _firstFailed = int.MaxValue;

    private OrderedOutput(Stream output) => _output = output;

    public static void Write(Stream output, int batchCount, int threadCount, Action<int, IBufferWriter<byte>> writeBatch)
    {
        var ordered = new OrderedOutput(output);
        Workers.For(batchCount, threadCount, batch => ordered.Run(batch, writeBatch));
    }

    private void Run(int batch, Action<int, IBufferWriter<byte>> writeBatch)
    {
        try
        {
            var chunks = new ChunkWriter(bytes => Accept(batch, bytes));
            writeBatch(batch, chunks);
            chunks.Flush();
            Finish(batch);
        }
        catch
        {
            lock (_gate)
            {
                _firstFailed = Math.Min(_firstFailed, batch);
                Monitor.PulseAll(_gate);
            }

            throw;
        }
    }

    private void Accept(int batch, ReadOnlySpan<byte> bytes)
    {
        lock (_gate)
        {
            while (batch != _turn && _parkedBytes > MostParkedBytes && batch < _firstFailed)
            {
                Monitor.Wait(_gate);
            }

            if (batch > _firstFailed)
            {
                // Never reported: the earlier batch's failure is.
                throw new OperationCanceledException();
            }

            if (batch != _turn)
            {
                Park(batch, bytes);
                return;
            }
        }

        WriteParked(batch);
        _output.Write(bytes);
    }

    private void Park(int batch, ReadOnlySpan<byte> bytes)
    {
        byte[] copy = _spare.TryPop(out byte[]? spare) && spare.Length >= bytes.Length
            ? spare
            : GC.AllocateUninitializedArray<byte>(Math.Max(bytes.Length, ChunkWriter.ChunkBytes));
        bytes.CopyTo(copy);
        _parkedBytes += copy.Length;
        _parked.TryAdd(batch, []);
        _parked[batch].Enqueue(new ArraySegment<byte>(copy, 0, bytes.Length));
    }

    /// <summary>If it is this batch's turn, passes the turn on, writing for every batch that finished while it waited.</summary>
    private void Finish(int batch)
    {
        lock (_gate)
        {
            if (batch != _turn)
            {
                _finished.Add(batch);
                return;
            }
        }

        for (bool isFinished = true; isFinished; batch++)
        {
            WriteParked(batch);
            lock (_gate)
            {
                _turn = batch + 1;
                isFinished = _finished.Remove(_turn);
                Monitor.PulseAll(_gate);
            }
        }
    }

    /// <summary>Only the holder of the turn calls this, so the stream needs no lock.</summary>
    private void WriteParked(int batch)
    {
        Queue<ArraySegment<byte>>? chunks;
        lock (_gate)
        {
            _parked.Remove(batch, out chunks);
        }

        while (chunks is not null && chunks.TryDequeue(out ArraySegment<byte> chunk) && chunk.Array is { } array)
        {
            _output.Write(chunk);
            lock (_gate)
            {
                _parkedBytes -= array.Length;
                _spare.Push(array);
            }
        }
    }
}
