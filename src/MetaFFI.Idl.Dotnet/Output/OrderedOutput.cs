using System.Buffers;
using MetaFFI.Idl.Dotnet.Memory;
using MetaFFI.Idl.Dotnet.Threading;

namespace MetaFFI.Idl.Dotnet.Output;

/// <summary>
/// Lets threads write numbered batches at once, and puts their bytes into a stream in order. The batch whose turn it
/// is writes straight through; the others park their bytes, and wait only when there is no room to.
/// </summary>
internal sealed class OrderedOutput : IDisposable
{
    private const int SlotBytes = 32 << 10;
    private const int Slots = 256;

    private readonly Stream _output;
    private readonly object _gate = new();
    private readonly Dictionary<int, Queue<(int Slot, int Length)>> _parked = [];
    private readonly HashSet<int> _finished = [];
    private readonly Stack<int> _freeSlots = new(Enumerable.Range(0, Slots).Reverse());
    private readonly Stack<ChunkWriter> _idleWriters = [];

    // Outside the managed heap, where the collector would copy parked bytes about.
    private readonly NativeBuffer _parking = new(Slots * SlotBytes);
    private int _turn;
    private int _firstFailed = int.MaxValue;

    private OrderedOutput(Stream output) => _output = output;

    public static void Write(Stream output, int batchCount, Workers workers, Action<int, IBufferWriter<byte>> writeBatch)
    {
        using var ordered = new OrderedOutput(output);
        workers.For(batchCount, batch => ordered.Run(batch, writeBatch));
    }

    public void Dispose() => _parking.Free();

    private void Run(int batch, Action<int, IBufferWriter<byte>> writeBatch)
    {
        try
        {
            ChunkWriter? chunks;
            lock (_gate)
            {
                _idleWriters.TryPop(out chunks);
            }

            chunks = new ChunkWriter(bytes => Accept(batch, bytes), chunks);
            writeBatch(batch, chunks);
            chunks.Flush();
            Finish(batch, chunks);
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
        while (!bytes.IsEmpty && TryPark(batch, bytes[..Math.Min(bytes.Length, SlotBytes)]))
        {
            bytes = bytes[Math.Min(bytes.Length, SlotBytes)..];
        }

        if (!bytes.IsEmpty)
        {
            WriteParked(batch);
            _output.Write(bytes);
        }
    }

    /// <summary>False once it is the batch's turn.</summary>
    private bool TryPark(int batch, ReadOnlySpan<byte> bytes)
    {
        lock (_gate)
        {
            while (batch != _turn && _freeSlots.Count == 0 && batch < _firstFailed)
            {
                Monitor.Wait(_gate);
            }

            if (batch > _firstFailed)
            {
                // Never reported: the earlier batch's failure is.
                throw new OperationCanceledException();
            }

            if (batch == _turn)
            {
                return false;
            }

            int slot = _freeSlots.Pop();
            bytes.CopyTo(_parking.GetSpan()[(slot * SlotBytes)..]);
            (_parked.GetValueOrDefault(batch) ?? (_parked[batch] = [])).Enqueue((slot, bytes.Length));
            return true;
        }
    }

    /// <summary>If it is this batch's turn, passes the turn on, writing for every batch that finished while it waited.</summary>
    private void Finish(int batch, ChunkWriter chunks)
    {
        lock (_gate)
        {
            _idleWriters.Push(chunks);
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
        Queue<(int Slot, int Length)>? pieces;
        lock (_gate)
        {
            _parked.Remove(batch, out pieces);
        }

        while (pieces is not null && pieces.TryDequeue(out (int Slot, int Length) piece))
        {
            _output.Write(_parking.GetSpan().Slice(piece.Slot * SlotBytes, piece.Length));
            lock (_gate)
            {
                _freeSlots.Push(piece.Slot);
                Monitor.Pulse(_gate);
            }
        }
    }
}
