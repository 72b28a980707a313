using MetaFFI.Runtime.Dotnet.Errors;

namespace MetaFFI.Runtime.Dotnet.Handles;

/// <summary>Collects the handles that one thread gets, to release them together. Scopes nest.</summary>
internal sealed class HandleScope(HandleScope? outer)
{
    [ThreadStatic]
    private static HandleScope? t_innermost;

    private readonly HashSet<long> _handles = [];

    private HandleScope? Outer => outer;

    public static void Begin() => t_innermost = new HandleScope(t_innermost);

    public static void End()
    {
        HandleScope scope = t_innermost ?? throw new CallException("Dotnet_EndScope: this thread has no open scope");
        t_innermost = scope.Outer;
        foreach (long handle in scope._handles)
        {
            HandleTable.TryRelease(handle);
        }
    }

    /// <summary>A new handle, which this thread's innermost scope will release.</summary>
    public static long Add(object value)
    {
        long handle = HandleTable.Add(value);
        t_innermost?._handles.Add(handle);
        return handle;
    }

    /// <summary>No scope of this thread will release it.</summary>
    public static void Forget(long handle)
    {
        for (HandleScope? scope = t_innermost; scope is not null; scope = scope.Outer)
        {
            scope._handles.Remove(handle);
        }
    }
}
