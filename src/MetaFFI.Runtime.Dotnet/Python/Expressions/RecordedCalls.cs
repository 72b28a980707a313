using System.Linq.Expressions;
using System.Reflection;
using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Calls;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>Turns the binder's choice into the node that the C# compiler would write.</summary>
internal static class RecordedCalls
{
    public static Recorded Of(Invoker invoker, object? receiver, object?[] values)
    {
        Recording recording = Recording.Current;
        Callee callee = invoker.Callee;
        if (callee.Outputs.Length != (callee.Result is null ? 0 : 1) || callee.Kind is CalleeKind.FieldSetter or CalleeKind.BaseConstructor)
        {
            throw new CallException($"{callee} changes a variable, which an expression cannot do");
        }

        object?[] all = invoker.TakesReceiver ? [receiver, .. values] : values;
        Expression? instance = callee.Instance is null ? null : recording.ToExpression(receiver, null);
        Expression[] arguments = [.. callee.Parameters.Select((parameter, position) =>
        {
            object?[] given = [.. all.Where((_, index) => invoker.Candidate.Positions[index] == position)];
            bool isGathered = invoker.Candidate.IsExpanded && position == callee.Parameters.Length - 1;
            return isGathered ? recording.ToExpression(new HostList(given), parameter.Type)
                : given is [var only] ? recording.ToExpression(only, parameter.Type)
                : Expression.Constant(parameter.Default(), parameter.Type);
        })];
        return new Recorded(callee.Member switch
        {
            FieldInfo field => Expression.Field(instance, field),
            ConstructorInfo constructor => Expression.New(constructor, arguments),
            MethodInfo method => Call(instance, AsDeclared(method), arguments),
            _ => throw Recorded.Escaped(),
        });
    }

    /// <summary>Libraries compare members, and one that was reached through a subclass is not equal to its own declaration.</summary>
    private static MethodInfo AsDeclared(MethodInfo method) =>
        MethodBase.GetMethodFromHandle(method.MethodHandle, method.DeclaringType?.TypeHandle ?? default) as MethodInfo ?? method;

    private static Expression Call(Expression? instance, MethodInfo method, Expression[] arguments) => (instance, method.Name) switch
    {
        ({ Type.IsSZArray: true }, "get_Length") => Expression.ArrayLength(instance),
        ({ Type.IsArray: true }, "Get") =>
            arguments is [var index] ? Expression.ArrayIndex(instance, index) : Expression.ArrayIndex(instance, arguments),
        (_, ['g', 'e', 't', '_', ..]) when method.IsSpecialName && arguments.Length == 0 => Expression.Property(instance, method),
        _ => Expression.Call(instance, method, arguments),
    };
}
