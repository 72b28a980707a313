using System.Reflection;
using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Overloads;

internal enum BoundKind : byte
{
    Exact,

    /// <summary>The type parameter must take a value of this type.</summary>
    Lower,
    Upper,
}

/// <summary>What the arguments say of a method's type parameters (ECMA-334 12.6.3.9 to 12.6.3.12).</summary>
/// <param name="count">The number of type parameters.</param>
/// <param name="isLenient">Whether to guess where C# would give up.</param>
internal sealed class Bounds(int count, bool isLenient)
{
    private readonly List<(int Position, BoundKind Kind, Type Type)> _all = [];

    /// <summary>Null for one that is not fixed yet.</summary>
    public Type?[] Fixed { get; } = new Type?[count];

    public bool HasAny(int position) => _all.Exists(bound => bound.Position == position);

    /// <summary>
    /// Notes that <paramref name="actual"/> relates in that way to <paramref name="open"/>, which may hold type parameters.
    /// </summary>
    public void Infer(BoundKind kind, Type actual, Type open)
    {
        if (open.IsGenericMethodParameter)
        {
            _all.Add((open.GenericParameterPosition, kind, kind == BoundKind.Lower ? actual.NearestVisible : actual));
        }
        else if (!open.ContainsGenericParameters)
        {
            return;
        }
        else if (open.NullableValue is { } value && (actual.NullableValue is not null || (isLenient && actual.IsValueType)))
        {
            Infer(kind, actual.Plain, value);
        }
        else if (ItemsOf(kind, actual, open) is var (actualItem, openItem))
        {
            bool isInvariant = !actualItem.IsReference || (open.IsSpan && !open.IsReadOnlySpan && actual.IsSpan);
            Infer(isInvariant ? BoundKind.Exact : kind, actualItem, openItem);
        }
        else
        {
            InferFromTypeArguments(kind, actual, open);
        }
    }

    /// <summary>False where no one type suits all its bounds.</summary>
    public bool TryFix(int position)
    {
        List<(int Position, BoundKind Kind, Type Type)> bounds = _all.FindAll(bound => bound.Position == position);
        Type[] candidates = [.. bounds.Select(bound => bound.Type).Distinct()];
        Type[] suitable = Array.FindAll(candidates, candidate => bounds.TrueForAll(bound => Meets(candidate, bound.Kind, bound.Type)));
        bool TakesAll(Type candidate) => Array.TrueForAll(suitable, other => ImplicitConversions.Exists(other, candidate));
        Type[] widest = Array.FindAll(suitable, TakesAll);
        if (widest is [var only])
        {
            Fixed[position] = only;
        }
        else if (isLenient)
        {
            Type? exact = bounds.Where(bound => bound.Kind == BoundKind.Exact).Select(bound => bound.Type).FirstOrDefault();
            Fixed[position] = exact ?? CommonTypes.OfAll(candidates);
        }

        return Fixed[position] is not null;
    }

    private static bool Meets(Type candidate, BoundKind kind, Type bound) => kind switch
    {
        BoundKind.Exact => candidate == bound,
        BoundKind.Lower => ImplicitConversions.Exists(bound, candidate),
        _ => ImplicitConversions.Exists(candidate, bound),
    };

    /// <summary>The item types, where one is an array or a span and the other is something that it can be.</summary>
    private static (Type Actual, Type Open)? ItemsOf(BoundKind kind, Type actual, Type open)
    {
        (Type source, Type target) = kind == BoundKind.Upper ? (open, actual) : (actual, open);
        bool areArrays = source.IsArray && target.IsArray && source.GetArrayRank() == target.GetArrayRank();
        bool isAsInterface = kind != BoundKind.Exact && source.IsSZArray && StandardConversions.IsArrayInterface(target);
        bool isAsSpan = kind != BoundKind.Upper && target.IsSpan && (source.IsSZArray || (source.IsSpan && target.IsReadOnlySpan));
        return areArrays || isAsInterface || isAsSpan ? (ItemOf(actual), ItemOf(open)) : null;

        static Type ItemOf(Type type) => type.IsArray ? type.Element : type.GetGenericArguments()[0];
    }

    private void InferFromTypeArguments(BoundKind kind, Type actual, Type open)
    {
        Type? definition = kind == BoundKind.Upper ? actual.Definition : open.Definition;
        (Type? actualMatch, Type? openMatch) = kind switch
        {
            _ when definition is null => (null, null),
            BoundKind.Lower => (TheInstance(actual, definition), open),
            BoundKind.Upper => (actual, TheInstance(open, definition)),
            _ => (actual.Definition == definition ? actual : null, (Type?)open),
        };
        if (definition is null || actualMatch is null || openMatch is null)
        {
            return;
        }

        foreach ((int index, Type parameter) in definition.GetGenericArguments().Index())
        {
            Type argument = actualMatch.GetGenericArguments()[index];
            BoundKind inner = definition.IsValueTuple ? kind : KindUnder(parameter, argument, kind);
            Infer(inner, argument, openMatch.GetGenericArguments()[index]);
        }
    }

    private static BoundKind KindUnder(Type parameter, Type argument, BoundKind outer) =>
        (parameter.GenericParameterAttributes & GenericParameterAttributes.VarianceMask) switch
        {
            _ when outer == BoundKind.Exact || !argument.IsReference => BoundKind.Exact,
            GenericParameterAttributes.Covariant => outer,
            GenericParameterAttributes.Contravariant => outer == BoundKind.Lower ? BoundKind.Upper : BoundKind.Lower,
            _ => BoundKind.Exact,
        };

    /// <summary>C# infers nothing from a type that is the generic one in two ways. We then take the one that <c>foreach</c> does.</summary>
    private Type? TheInstance(Type type, Type definition)
    {
        List<Type> instances = type.InstancesOf(definition);
        if (instances.Count < 2)
        {
            return instances.FirstOrDefault();
        }

        Type? item = CollectionTypes.ItemTypeOf(type);
        return isLenient ? instances.Find(each => each.GetGenericArguments()[0] == item) ?? instances[0] : null;
    }
}
