using System.Runtime.ExceptionServices;

namespace MetaFFI.Idl.Dotnet.Threading;

/// <summary>
/// Runs work on threads that end before the call does. The thread pool would leave threads behind in the host.
/// </summary>
internal sealed class Workers(int threadCount)
{
    private const int StackBytes = 1 << 20;
    public const int ManyItems = 4096;

    /// <summary>More would only queue behind the one ordered output, each holding buffers.</summary>
    public static Workers ForThisMachine() => new(Math.Min(Environment.ProcessorCount, 16));

    public bool IsAlone => threadCount == 1;

    /// <summary>Starts a thread, or returns null where the host has none to spare. <paramref name="work"/> must not throw.</summary>
    public static Thread? TryStart(Action work)
    {
        try
        {
            var thread = new Thread(work.Invoke, StackBytes) { IsBackground = true };
            thread.UnsafeStart();
            return thread;
        }
        catch (Exception error) when (error is OutOfMemoryException or ThreadStartException)
        {
            return null;
        }
    }

    /// <summary>For work so small that a thread pays only for thousands of items.</summary>
    public TResult[] Map<TSource, TResult>(IReadOnlyList<TSource> items, Func<TSource, TResult> map)
    {
        var results = new TResult[items.Count];
        ForBatches(results.Length, ManyItems, index => results[index] = map(items[index]));
        return results;
    }

    public void ForBatches(int count, int batchSize, Action<int> work) => For((count + batchSize - 1) / batchSize, batch =>
    {
        for (int index = batch * batchSize; index < Math.Min(count, (batch + 1) * batchSize); index++)
        {
            work(index);
        }
    });

    /// <summary>
    /// Calls <paramref name="work"/> for each index, handing them out in order. Of several failures it throws the
    /// one with the lowest index, so the error does not depend on timing.
    /// </summary>
    public void For(int count, Action<int> work)
    {
        int next = -1;
        var gate = new Lock();
        int failedIndex = int.MaxValue;
        Exception? failure = null;

        void Run()
        {
            int index;
            while ((index = Interlocked.Increment(ref next)) < count && index < Volatile.Read(ref failedIndex))
            {
                try
                {
                    work(index);
                }
                catch (Exception error)
                {
                    lock (gate)
                    {
                        if (index < failedIndex)
                        {
                            (failedIndex, failure) = (index, error);
                        }
                    }
                }
            }
        }

        Action run = Run;
        var helpers = new Thread?[Math.Max(0, Math.Min(threadCount, count) - 1)];
        for (int i = 0; i < helpers.Length; i++)
        {
            helpers[i] = TryStart(run);
        }

        Run();
        foreach (Thread? helper in helpers)
        {
            helper?.Join();
        }

        if (failure is not null)
        {
            ExceptionDispatchInfo.Throw(failure);
        }
    }
}
