using System.Runtime.CompilerServices;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Values;

namespace MetaFFI.Runtime.Dotnet.Dynamic;

/// <summary>Follows C#'s awaiter pattern, and blocks where C# would suspend.</summary>
internal static class Awaiting
{
    public static object? ResultOf(object? awaitable)
    {
        object? awaiter = AwaiterOf(awaitable);
        if (CallSites.OnObject(Access.Get, awaiter, "IsCompleted", []) is false && awaiter is INotifyCompletion pending)
        {
            var completion = new TaskCompletionSource();
            pending.OnCompleted(() => completion.TrySetResult());
            completion.Task.Wait();
        }

        return CallSites.OnObject(Access.Call, awaiter, "GetResult", []);
    }

    private static object? AwaiterOf(object? awaitable)
    {
        try
        {
            return CallSites.OnObject(Access.Call, awaitable, "GetAwaiter", []);
        }
        catch (CallException error)
        {
            throw new CallException($"Dotnet_Await: {Conversions.Describe(awaitable)} cannot be awaited: it has no GetAwaiter", error);
        }
    }
}
