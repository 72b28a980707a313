using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Calls;

/// <summary>A host's function cannot be async, so where a delegate returns a task, a plain result stands for a finished one.</summary>
internal static class Tasks
{
    /// <summary>Null where the type is no task, or the value is one already.</summary>
    public static object? FinishedWith(object? value, Type type)
    {
        if (!type.IsTask || type.IsInstanceOfType(value))
        {
            return null;
        }

        if (type.GenericTypeArguments is not [var resultType])
        {
            return type == typeof(Task) ? Task.CompletedTask : ValueTask.CompletedTask;
        }

        Type owner = type.IsValueType ? typeof(ValueTask) : typeof(Task);
        return owner.GetMethod(nameof(Task.FromResult))?.MakeGenericMethod(resultType)
            .Invoke(null, [Converter.Convert(value, resultType)]);
    }
}
