using System.Reflection;

namespace MetaFFI.Idl.Dotnet.Tests.Judges;

/// <summary>Calls a function of the IDL as a stub would: one value for each of its parameters in, one for each of its return values out.</summary>
public sealed class Caller(string assemblyPath)
{
    private static readonly Dictionary<string, Type> Scalars = new()
    {
        ["bool"] = typeof(bool),
        ["int16"] = typeof(short),
        ["int32"] = typeof(int),
        ["uint64"] = typeof(ulong),
        ["float64"] = typeof(double),
        ["string8"] = typeof(string),
        ["int32_array"] = typeof(int[]),
    };

    private readonly PathBinder _binder = new(assemblyPath);

    public object?[] Call(FunctionJson? function, params object?[] arguments)
    {
        ShouldFit(function!.Parameters, arguments);
        MemberInfo member = _binder.Bind(function.Path).Single();
        var inputs = new Queue<object?>(arguments);
        object? instance = function.EntityPath.ContainsKey("instance_required") ? inputs.Dequeue() : null;
        object?[] results = member switch
        {
            Type @struct => [Activator.CreateInstance(@struct)],
            FieldInfo field when function.EntityPath.ContainsKey("getter") => [field.GetValue(instance)],
            FieldInfo field => Set(field, instance, inputs.Dequeue()),
            _ => Invoke((MethodBase)member, instance, inputs),
        };
        results = [.. results.Select(value => value is Enum ? Convert.ChangeType(value, Enum.GetUnderlyingType(value.GetType()), null) : value)];
        inputs.Should().BeEmpty();
        ShouldFit(function.ReturnValues, results);
        return results;
    }

    /// <summary>A delegate of the type that the function's last parameter wants.</summary>
    public Delegate MakeHandler(FunctionJson function, Delegate body) =>
        Delegate.CreateDelegate(((MethodBase)_binder.Bind(function.Path).Single()).GetParameters()[^1].ParameterType, body.Target, body.Method);

    private static object?[] Set(FieldInfo field, object? instance, object? value)
    {
        field.SetValue(instance, value);
        return [];
    }

    private static object?[] Invoke(MethodBase method, object? instance, Queue<object?> inputs)
    {
        ParameterInfo[] parameters = method.GetParameters();
        object?[] values = [.. parameters.Select(parameter => parameter is { IsOut: true, ParameterType.IsByRef: true } ? null
            : parameter.ParameterType.IsEnum ? Enum.ToObject(parameter.ParameterType, inputs.Dequeue()!) : inputs.Dequeue())];
        object? result = method is ConstructorInfo constructor ? constructor.Invoke(values) : method.Invoke(instance, values);
        return [.. (method as MethodInfo)?.ReturnType == typeof(void) ? [] : new[] { result },
            .. parameters.Where(parameter => parameter is { ParameterType.IsByRef: true, IsIn: false }).Select(parameter => values[parameter.Position])];
    }

    private static void ShouldFit(ArgumentJson[] declared, object?[] values)
    {
        values.Should().HaveSameCount(declared);
        foreach ((ArgumentJson argument, object? value) in declared.Zip(values).Where(pair => pair.First.Type != "handle"))
        {
            value.Should().BeOfType(Scalars[argument.Type], "{0} is declared {1}", argument.Name, argument.Type);
        }
    }
}
