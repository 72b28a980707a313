using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>An asyncio loop, and the thread that runs it.</summary>
internal sealed record EventLoop(PythonObject Loop, Thread Thread)
{
    /// <summary>The loop is the one that this thread is running, or None.</summary>
    public static EventLoop? Of(nint loop) => loop == Py.None ? null : new EventLoop(new PythonObject(loop), Thread.CurrentThread);
}

/// <summary>Gives .NET a task for a coroutine.</summary>
internal static class Coroutines
{
    /// <summary>Null where the value is not one to await, or the target takes no task.</summary>
    public static object? TryStart(nint value, Type target, EventLoop? loop, Func<string> describe)
    {
        bool isCoroutine = Py.TypeOf(value) == Py.CoroutineType;
        if (target.IsTask ? !isCoroutine && !IsFuture(value) : !isCoroutine || target != typeof(object))
        {
            return null;
        }

        Type result = target.GenericTypeArguments.FirstOrDefault() ?? typeof(object);
        var completion = (Completion?)Activator.CreateInstance(typeof(Completion<>).MakeGenericType(result), describe());
        Start(value, loop, completion);
        Task? task = completion?.Task;
        return target.IsValueType ? target.GetConstructor([task?.GetType() ?? target])?.Invoke([task]) : task;
    }

    public static void StartUnawaited(nint coroutine, EventLoop? loop) => Start(coroutine, loop, null);

    public static void RefuseToBlockItsLoop(Task task)
    {
        if (!task.IsCompleted && task.AsyncState is Completion { Loop.Thread: var thread } && thread == Thread.CurrentThread)
        {
            const string Cause = "the task is a coroutine that needs this thread's loop";
            throw new BuiltInError("RuntimeError", $"this would wait for ever: {Cause}; await it");
        }
    }

    private static bool IsFuture(nint value)
    {
        using Owned answer = Package.Call("_functions.is_future", new Borrowed(value));
        return answer == Py.True;
    }

    private static void Start(nint awaitable, EventLoop? loop, Completion? completion)
    {
        Borrowed? wanted = loop is null ? null : new Borrowed(loop.Loop.Pointer);
        HandedOver? wrapper = completion is null ? null : new HandedOver(Wrappers.New(Py.Extension.WrapperType, completion));
        using Owned isOnThatLoop = Package.Call("_tasks.start", new Borrowed(awaitable), wanted, wrapper);
        if (isOnThatLoop == Py.True && loop is not null)
        {
            completion?.Watch(loop);
        }
    }
}

/// <summary>The end of a task that a coroutine stands behind.</summary>
internal abstract class Completion(string description)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);

    public abstract Task Task { get; }

    public EventLoop? Loop { get; private set; }

    /// <summary>A library may block the loop's thread on the task where we cannot refuse it, so a long block is reported.</summary>
    public void Watch(EventLoop loop)
    {
        Loop = loop;
        int blockedLooks = 0;
        var timer = new Timer(_ => Look(), null, Patience, Patience);
        Task.ContinueWith(_ => timer.Dispose(), TaskScheduler.Default);

        void Look()
        {
            blockedLooks = loop.Thread.ThreadState.HasFlag(System.Threading.ThreadState.WaitSleepJoin) ? blockedLooks + 1 : 0;
            if (blockedLooks == 3)
            {
                Console.Error.WriteLine(
                    $"metaffi_dotnet: {description} gave a coroutine, and its loop's thread is blocked in .NET. If that call waits for the "
                    + "coroutine it will never end: await its async form, or make it with asyncio.to_thread");
            }
        }
    }

    public void Succeed(nint value)
    {
        try
        {
            SetResult(value);
        }
        catch (Exception error)
        {
            Fail(error is ValueException wrong ? wrong.Within($"{description} gave a wrong result") : error);
        }
    }

    public abstract void Fail(Exception error);

    public abstract void Cancel();

    protected abstract void SetResult(nint value);
}

internal sealed class Completion<T> : Completion
{
    private readonly TaskCompletionSource<T?> _source;

    /// <summary>A continuation must not run on the loop's thread, with Python's lock held.</summary>
    public Completion(string description)
        : base(description) => _source = new(this, TaskCreationOptions.RunContinuationsAsynchronously);

    public override Task Task => _source.Task;

    public override void Fail(Exception error) =>
        _ = error is OperationCanceledException stop ? _source.TrySetCanceled(stop.CancellationToken) : _source.TrySetException(error);

    public override void Cancel() => _source.TrySetCanceled();

    protected override void SetResult(nint value) => _source.TrySetResult((T?)PythonReader.Convert(value, typeof(T)));
}
