using MetaFFI.Runtime.Dotnet.Calls;
using MetaFFI.Runtime.Dotnet.Hosting;
using MetaFFI.Runtime.Dotnet.Members;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>Arrays that go back to their buffers when a task ends. Python's lock guards the list.</summary>
internal static class LateCopies
{
    private static List<Copy>? s_waiting;

    public static bool AnyIsWaiting => s_waiting is not null;

    /// <summary>False where the result is no task.</summary>
    public static bool TryPostpone(ref object? result, List<BufferValue> buffers)
    {
        // A ValueTask may be awaited only once, unless it is preserved.
        bool isValueTask = result is ValueType && result.GetType().IsTask;
        result = isValueTask && result is not null ? CallSites.Invoke(Access.Call, result, nameof(ValueTask.Preserve)) : result;
        object? awaited = isValueTask && result is not null ? CallSites.Invoke(Access.Call, result, nameof(ValueTask.AsTask)) : result;
        if (awaited is not Task { IsCompleted: false } task)
        {
            return false;
        }

        (s_waiting ??= []).Add(new Copy(task, buffers));
        task.ContinueWith(_ => FinishWithLock(), TaskScheduler.Default);
        return true;
    }

    /// <summary>Each call does this too, since Python may see that a task has ended before its continuation runs.</summary>
    public static void Finish()
    {
        while (s_waiting?.Find(copy => copy.Task.IsCompleted) is { } ended)
        {
            s_waiting.Remove(ended);
            s_waiting = s_waiting.Count == 0 ? null : s_waiting;
            ended.Buffers.ForEach(buffer => buffer.Dispose());
        }
    }

    private static void FinishWithLock()
    {
        using PythonLock held = PythonLock.Take();
        Finish();
    }

    private sealed record Copy(Task Task, List<BufferValue> Buffers);
}
