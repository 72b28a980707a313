using System.Reflection;
using MetaFFI.Runtime.Dotnet.Calls;
using MetaFFI.Runtime.Dotnet.Signatures;
using MetaFFI.Runtime.Dotnet.Values;

namespace MetaFFI.Runtime.Dotnet.Dynamic;

/// <summary>One way to call a member with some arguments. It holds for all arguments of the same shapes.</summary>
internal sealed class Candidate
{
    private readonly int _firstParameter;
    private Func<object?[], object?>? _thunk;

    private Candidate(Callee callee, bool isExpanded, Type[] targets, Conversion[] conversions)
    {
        Callee = callee;
        IsExpanded = isExpanded;
        Targets = targets;
        Conversions = conversions;
        _firstParameter = callee.Instance is null ? 0 : 1;
    }

    public Callee Callee { get; }

    /// <summary>Whether the last arguments are gathered into a <c>params</c> parameter.</summary>
    public bool IsExpanded { get; }

    /// <summary>The type that each argument becomes.</summary>
    public Type[] Targets { get; }

    public Conversion[] Conversions { get; }

    public bool UsesDefaults => Targets.Length < Callee.Inputs.Length - _firstParameter - (IsExpanded ? 1 : 0);

    /// <summary>The normal form if it applies, else the expanded one, else null.</summary>
    public static Candidate? For(MethodBase method, Type[] typeArguments, object?[] arguments) =>
        For(method, typeArguments, arguments, isExpanded: false) ?? For(method, typeArguments, arguments, isExpanded: true);

    public static Candidate? For(Callee callee, object?[] arguments, bool isExpanded = false)
    {
        if (callee.Obstacle() is not null || TargetsOf(callee, arguments.Length, isExpanded) is not { } targets)
        {
            return null;
        }

        var conversions = new Conversion[arguments.Length];
        for (int i = 0; i < arguments.Length; i++)
        {
            CallValue? parameter = isExpanded ? null : callee.Inputs[i + (callee.Instance is null ? 0 : 1)];
            Conversion? conversion = Values.Conversions.Find(arguments[i], CallValue.CarrierOf(targets[i]));
            bool meansDefault = conversion is null && arguments[i] is null && parameter is { IsOptional: true };
            if ((meansDefault ? new Conversion(Fit.Lenient, _ => parameter?.Default()) : conversion) is not { } found)
            {
                return null;
            }

            conversions[i] = found;
        }

        return new Candidate(callee, isExpanded, targets, conversions);
    }

    public object? Invoke(object? target, object?[] arguments)
    {
        CallValue[] declared = Callee.Inputs;
        object?[] inputs = new object?[declared.Length];
        if (_firstParameter > 0)
        {
            inputs[0] = target;
        }

        int plainCount = declared.Length - _firstParameter - (IsExpanded ? 1 : 0);
        for (int i = 0; i < plainCount; i++)
        {
            inputs[_firstParameter + i] = i < arguments.Length
                ? Conversions[i].Apply(arguments[i])
                : declared[_firstParameter + i].Default();
        }

        if (IsExpanded)
        {
            var rest = new HostList(arguments[Math.Min(plainCount, arguments.Length)..]);
            inputs[^1] = Values.Conversions.Convert(rest, declared[^1].Carrier);
        }

        return (_thunk ??= ObjectThunk.For(Callee))(inputs);
    }

    private static Candidate? For(MethodBase method, Type[] typeArguments, object?[] arguments, bool isExpanded)
    {
        var callee = Callee.Of(method);
        if (method is not MethodInfo { IsGenericMethodDefinition: true } generic)
        {
            return typeArguments.Length == 0 ? For(callee, arguments, isExpanded) : null;
        }

        return TargetsOf(callee, arguments.Length, isExpanded) is { } targets
            && TypeInference.Construct(generic, typeArguments, targets, arguments) is { } constructed
                ? For(Callee.Of(constructed), arguments, isExpanded)
                : null;
    }

    /// <summary>Null where the count does not fit. As in the IDL, an <c>out</c> parameter takes no argument.</summary>
    private static Type[]? TargetsOf(Callee callee, int count, bool isExpanded)
    {
        CallValue[] parameters = callee.Instance is null ? callee.Inputs : callee.Inputs[1..];
        Type? item = isExpanded && parameters is [.., { IsParams: true } last] ? ListConversions.ItemTypeOf(last.Type) : null;
        CallValue[] plain = item is null ? parameters : parameters[..^1];
        if ((isExpanded ? item is null : count > plain.Length) || !plain.Skip(count).All(parameter => parameter.IsOptional))
        {
            return null;
        }

        return [.. Enumerable.Range(0, count).Select(index => index < plain.Length ? plain[index].Type : item ?? typeof(object))];
    }
}
