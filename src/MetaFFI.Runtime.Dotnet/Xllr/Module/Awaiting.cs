using System.Runtime.CompilerServices;
using MetaFFI.Runtime.Dotnet.Calls;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Members;

namespace MetaFFI.Runtime.Dotnet.Xllr;

/// <summary>Follows C#'s awaiter pattern, and blocks where C# would suspend.</summary>
internal static class Awaiting
{
    private const int MillisecondsBetweenSignals = 50;

    public static object? ResultOf(object? awaitable)
    {
        object? awaiter = AwaiterOf(awaitable);
        if (NamedMembers.OnObject(Access.Get, awaiter, "IsCompleted", []) is false && awaiter is INotifyCompletion pending)
        {
            var completion = new TaskCompletionSource();
            pending.OnCompleted(() => completion.TrySetResult());
            while (!completion.Task.Wait(MillisecondsBetweenSignals))
            {
                if (PythonHost.RunSignalHandlers() is { } raised)
                {
                    throw new CallException($"Dotnet_Await: the wait was ended by {raised}");
                }
            }
        }

        return NamedMembers.OnObject(Access.Call, awaiter, "GetResult", []);
    }

    private static object? AwaiterOf(object? awaitable)
    {
        try
        {
            return NamedMembers.OnObject(Access.Call, awaitable, "GetAwaiter", []);
        }
        catch (CallException error)
        {
            throw new CallException($"Dotnet_Await: {ValueText.Describe(awaitable)} cannot be awaited: it has no GetAwaiter", error);
        }
    }
}
