using System.Reflection;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>Does the waiting of <c>Result</c>, <c>Wait()</c> and <c>GetResult()</c> first, in a way that Ctrl-C ends.</summary>
internal static class Waits
{
    private const int MillisecondsBetweenSignals = 50;

    public static bool IsWait(Callee callee) =>
        callee is { Member.Name: "get_Result" or "Wait" or "GetResult", Inputs.Length: 1, Instance: not null }
        && callee.Owner?.Assembly == typeof(Task).Assembly;

    public static void WaitFirst(Callee callee, object?[] inputs)
    {
        if (!IsWait(callee) || TaskIn(inputs[0]) is not { } task)
        {
            return;
        }

        Coroutines.RefuseToBlockItsLoop(task);
        while (!task.IsCompleted)
        {
            using (new Unlocked())
            {
                Task.WaitAny([task], MillisecondsBetweenSignals);
            }

            Py.Check(CPython.PyErr_CheckSignals());
        }

        LateCopies.Finish();
    }

    /// <summary>An awaiter and a <c>ValueTask</c> keep their task in a field, and show it in no other way.</summary>
    private static Task? TaskIn(object? waiter)
    {
        FieldInfo[] fields = waiter is ValueType ? waiter.GetType().GetFields(BindingFlags.NonPublic | BindingFlags.Instance) : [];
        FieldInfo? inner = Array.Find(fields, field => field.Name is "m_task" or "_value" or "_obj");
        return waiter as Task ?? (inner is null ? null : TaskIn(inner.GetValue(waiter)));
    }
}
