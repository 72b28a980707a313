using System.Reflection;
using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Overloads;

/// <summary>
/// Infers a generic method's type arguments (ECMA-334 12.6.3). What only a function's untyped result could tell is <c>object</c>.
/// The lenient form also guesses what a null, a list or an untyped parameter leaves open.
/// </summary>
internal sealed class TypeInference(MethodInfo method, bool isLenient)
{
    private readonly Bounds _bounds = new(method.GetGenericArguments().Length, isLenient);
    private readonly List<(FunctionArgument Function, Type Delegate)> _waiting = [];
    private readonly List<(Type Natural, Type Target)> _naturalTypes = [];
    private readonly HashSet<int> _mayBeObject = [];

    private IEnumerable<int> Unfixed => Enumerable.Range(0, _bounds.Fixed.Length).Where(position => _bounds.Fixed[position] is null);

    /// <summary>Null where it fails. <paramref name="parameters"/> has the parameter that each argument is for.</summary>
    public Type[]? Infer(Argument[] arguments, Type[] targets, CallValue[] parameters)
    {
        for (int i = 0; i < arguments.Length; i++)
        {
            bool isVariable = parameters[i].Passing is Passing.Ref or Passing.Out;
            FromArgument(arguments[i], targets[i], isVariable ? BoundKind.Exact : BoundKind.Lower);
        }

        // A lambda's own type counts only where nothing else tells.
        _naturalTypes.FindAll(each => !_bounds.HasAny(each.Target.GenericParameterPosition))
            .ForEach(each => _bounds.Infer(BoundKind.Lower, each.Natural, each.Target));
        while (Unfixed.Any())
        {
            InferFromResults();
            if (!FixSome())
            {
                return null;
            }
        }

        return [.. _bounds.Fixed.OfType<Type>()];
    }

    private static IEnumerable<int> PositionsIn(Type type) => type switch
    {
        { IsGenericMethodParameter: true } => [type.GenericParameterPosition],
        { HasElementType: true } => PositionsIn(type.Element),
        _ => type.GetGenericArguments().SelectMany(PositionsIn),
    };

    private void FromArgument(Argument argument, Type target, BoundKind kind)
    {
        if (!target.ContainsGenericParameters)
        {
            return;
        }

        if (isLenient && argument is NullArgument or ListArgument or ForeignArgument)
        {
            _mayBeObject.UnionWith(PositionsIn(target));
        }

        switch (argument)
        {
            case FunctionArgument function:
                FromFunction(function, target);
                break;
            case ListArgument { Type: null } list:
                FromList(list, target);
                break;
            case ForeignArgument foreign when foreign.TypeFor(target) is { } type:
                _bounds.Infer(kind, type, target);
                break;
            case { Type: { } type }:
                _bounds.Infer(kind, type, target);
                break;
        }
    }

    private void FromList(ListArgument list, Type target)
    {
        Type plain = target.Plain;
        if (target.IsGenericMethodParameter)
        {
            if (isLenient || list.Kind == ListKind.Tuple)
            {
                _bounds.Infer(BoundKind.Lower, list.NaturalType, target);
            }
        }
        else if (ListConversions.IsTupleOrPair(plain))
        {
            foreach ((Argument part, Type type) in list.Items.All.Zip(plain.GetGenericArguments()))
            {
                FromArgument(part, type, BoundKind.Lower);
            }
        }
        else if (CollectionTypes.ItemTypeOf(plain) is { } item)
        {
            bool holdsRows = plain.IsArray && plain.GetArrayRank() > 1;
            Type inner = holdsRows ? item.MakeArrayType(plain.GetArrayRank() - 1) : item;
            foreach (Argument each in list.Items.All)
            {
                FromArgument(list.Kind == ListKind.Map ? AsPair(each, item) : each, inner, BoundKind.Lower);
            }
        }
    }

    /// <summary>A dictionary's entry is a pair where the parameter leaves that open.</summary>
    private static Argument AsPair(Argument entry, Type item) => entry is ListArgument tuple && item.IsGenericMethodParameter
        ? new TypedArgument(typeof(KeyValuePair<,>).MakeGenericType(tuple.NaturalType.GenericTypeArguments))
        : entry;

    private void FromFunction(FunctionArgument function, Type target)
    {
        if (DelegateShape.Of(target) is not { } shape)
        {
            if (target.IsGenericMethodParameter && FunctionConversions.IsFullyTyped(function))
            {
                _naturalTypes.Add((FunctionConversions.NaturalTypeOf(function), target));
            }

            _mayBeObject.UnionWith(isLenient && target.IsGenericMethodParameter ? PositionsIn(target) : []);
            return;
        }

        if (!function.Takes(shape.Parameters.Length) || (shape.IsTree && !function.IsFirstClass))
        {
            return;
        }

        foreach ((int index, Type parameter) in shape.Parameters.Index())
        {
            // In the lenient form an annotation is no more than a hint, so what the other arguments say comes first.
            if (function.ParameterType(index) is { } declared && !(isLenient && PositionsIn(parameter).Any(_bounds.HasAny)))
            {
                _bounds.Infer(BoundKind.Exact, declared, parameter);
            }

            _mayBeObject.UnionWith(isLenient && !shape.IsTree ? PositionsIn(parameter) : []);
        }

        _waiting.Add((function, target));
    }

    /// <summary>A function's result counts once the types of its parameters are known.</summary>
    private void InferFromResults()
    {
        foreach ((FunctionArgument Function, Type Delegate) each in _waiting.ToArray())
        {
            if (DelegateShape.Of(each.Delegate) is { } shape && !UnfixedIn(shape.Parameters).Any())
            {
                _waiting.Remove(each);
                FromResult(each.Function, shape);
            }
        }
    }

    private void FromResult(FunctionArgument function, DelegateShape shape)
    {
        if (!UnfixedIn([shape.Result]).Any())
        {
            return;
        }

        Type? result = FunctionConversions.ResultOf(function, shape with { Parameters = Array.ConvertAll(shape.Parameters, Substitute) });
        Type wanted = shape.Result;
        if (function.IsAsync && wanted.IsTask)
        {
            wanted = wanted.GetGenericArguments()[0];
        }
        else if (function.IsAsync)
        {
            result = result == typeof(void) ? typeof(Task) : typeof(Task<>).MakeGenericType(result ?? typeof(object));
        }

        if (result is not null && result != typeof(void))
        {
            _bounds.Infer(BoundKind.Lower, result, wanted);
        }

        _mayBeObject.UnionWith(result is null || (isLenient && !shape.IsTree) ? PositionsIn(wanted) : []);
    }

    /// <summary>First those that wait for no function's result, then those that a function waits for, and last the guesses.</summary>
    private bool FixSome()
    {
        DelegateShape[] pending = [.. _waiting.Select(each => DelegateShape.Of(each.Delegate)).OfType<DelegateShape>()];
        int[] awaited = [.. UnfixedIn(pending.Select(shape => shape.Result))];
        int[] needed = [.. UnfixedIn(pending.SelectMany(shape => shape.Parameters))];
        int[] bounded = [.. Unfixed.Where(_bounds.HasAny)];
        int[] next = [.. bounded.Except(awaited)];
        next = next.Length > 0 ? next : [.. bounded.Intersect(needed)];
        if (next.Length > 0)
        {
            return Array.TrueForAll(next, _bounds.TryFix);
        }

        int[] guesses = [.. Unfixed.Where(_mayBeObject.Contains).OrderBy(awaited.Contains).Take(1)];
        Array.ForEach(guesses, position => _bounds.Fixed[position] = typeof(object));
        return guesses.Length > 0;
    }

    private IEnumerable<int> UnfixedIn(IEnumerable<Type> types) =>
        types.SelectMany(PositionsIn).Where(position => _bounds.Fixed[position] is null);

    private Type Substitute(Type type) => type switch
    {
        { ContainsGenericParameters: false } => type,
        { IsGenericMethodParameter: true } => _bounds.Fixed[type.GenericParameterPosition] ?? type,
        { IsArray: true } =>
            type.IsSZArray ? Substitute(type.Element).MakeArrayType() : Substitute(type.Element).MakeArrayType(type.GetArrayRank()),
        { Definition: { } definition } => definition.MakeGenericType(Array.ConvertAll(type.GetGenericArguments(), Substitute)),
        _ => type,
    };
}
