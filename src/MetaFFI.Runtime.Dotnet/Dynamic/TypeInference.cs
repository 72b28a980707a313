using System.Reflection;
using MetaFFI.Runtime.Dotnet.Signatures;
using MetaFFI.Runtime.Dotnet.Values;

namespace MetaFFI.Runtime.Dotnet.Dynamic;

/// <summary>
/// Infers a generic method's type arguments from values. What only a host's function or a null could tell is <c>object</c>.
/// </summary>
internal sealed class TypeInference(int arity)
{
    /// <summary>From inside a .NET object's type, such as the T of a <c>List&lt;T&gt;</c>. These win.</summary>
    private readonly List<Type>[] _fixed = NewLists(arity);
    private readonly List<Type>[] _ofValues = NewLists(arity);
    private readonly bool[] _isMentioned = new bool[arity];

    /// <summary>Null where there are no type arguments that suit.</summary>
    public static MethodInfo? Construct(MethodInfo method, Type[] given, Type[] parameters, object?[] arguments)
    {
        int count = method.GetGenericArguments().Length;
        Type[]? types = given.Length > 0 ? given : new TypeInference(count).Infer(parameters, arguments);
        try
        {
            return types?.Length == count ? method.MakeGenericMethod(types) : null;
        }
        catch (ArgumentException)
        {
            // A constraint is not met.
            return null;
        }
    }

    private static List<Type>[] NewLists(int count) => [.. Enumerable.Range(0, count).Select(_ => new List<Type>())];

    private Type[]? Infer(Type[] parameters, object?[] arguments)
    {
        for (int i = 0; i < parameters.Length; i++)
        {
            Mention(parameters[i]);
            FromValue(parameters[i], arguments[i]);
        }

        return _isMentioned.Contains(false) ? null : [.. _fixed.Zip(_ofValues, Settle)];
    }

    private static Type Settle(List<Type> @fixed, List<Type> ofValues) =>
        (@fixed.Count > 0 ? @fixed : ofValues) is { Count: > 0 } bounds ? HostList.CommonType([.. bounds]) : typeof(object);

    private void Mention(Type parameter)
    {
        if (parameter.IsGenericMethodParameter)
        {
            _isMentioned[parameter.GenericParameterPosition] = true;
        }

        Array.ForEach(parameter.HasElementType ? [parameter.Element] : parameter.GetGenericArguments(), Mention);
    }

    private void FromValue(Type parameter, object? value)
    {
        parameter = Nullable.GetUnderlyingType(parameter) ?? parameter;
        if (!parameter.ContainsGenericParameters || HostList.LiteralTypeOf(value) is not { } type)
        {
            return;
        }

        if (parameter.IsGenericMethodParameter)
        {
            _ofValues[parameter.GenericParameterPosition].Add(type);
        }
        else if (value is not HostList list)
        {
            FromType(parameter, Numbers.IsNumber(value) ? type : value?.GetType() ?? type);
        }
        else if (ListConversions.ItemTypeOf(parameter) is { } item)
        {
            list.Samples().ToList().ForEach(sample => FromValue(item, sample));
        }
        else
        {
            parameter.GetGenericArguments().Take(list.Count).Index().ToList().ForEach(each => FromValue(each.Item, list[each.Index]));
        }
    }

    private void FromType(Type parameter, Type actual)
    {
        if (parameter.IsGenericMethodParameter)
        {
            _fixed[parameter.GenericParameterPosition].Add(actual);
        }
        else if ((parameter.IsArray || parameter.IsSpan) && actual.IsArray)
        {
            FromType(ListConversions.ItemTypeOf(parameter) ?? parameter, actual.Element);
        }
        else if (parameter.Definition is { } definition && actual.InstancesOf(definition) is [var match, ..])
        {
            foreach ((Type inner, Type innerActual) in parameter.GetGenericArguments().Zip(match.GetGenericArguments()))
            {
                FromType(inner, innerActual);
            }
        }
    }
}
