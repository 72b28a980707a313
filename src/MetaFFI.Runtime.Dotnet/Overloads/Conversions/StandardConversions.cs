using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Overloads;

/// <summary>C#'s standard implicit conversions from one type to another (ECMA-334 10.4.2), with the span conversions of C# 14.</summary>
internal static class StandardConversions
{
    /// <summary>Null where there is none.</summary>
    public static ConversionKind? Find(Type from, Type to)
    {
        if (from == to || IsReferenceOrBoxing(from, to))
        {
            return ConversionKind.Same;
        }

        if (to.IsSpan)
        {
            return IsSpanConversion(from, to) ? ConversionKind.Span : null;
        }

        bool losesNull = from.NullableValue is not null && to.NullableValue is null;
        return (from.Plain, to.Plain) switch
        {
            _ when losesNull => null,
            var (source, target) when source == target => ConversionKind.Same,
            var (source, target) when Numbers.Widens(source, target) => ConversionKind.Numeric,
            var (source, target) when IsTupleConversion(source, target) => ConversionKind.Tuple,
            _ => null,
        };
    }

    /// <summary>From an expression: a constant also converts to a narrower integer that holds it (10.2.11).</summary>
    public static ConversionKind? Find(Argument argument, Type to) => argument switch
    {
        NullArgument => to.IsReference || to.NullableValue is not null || to.IsAddress ? ConversionKind.Same : null,
        LiteralArgument literal when IsConstantConversion(literal, to.Plain) => ConversionKind.Numeric,
        TypedArgument { Declared: var type } when type == typeof(NativePointer) && to.IsAddress => ConversionKind.Same,
        { Type: { } from } => Find(from, to),
        _ => null,
    };

    public static bool IsReferenceOrBoxing(Type from, Type to)
    {
        if (!to.IsReference || from.IsByRefLike || from.IsAddress || from == typeof(void) || !to.IsAssignableFrom(from.Plain))
        {
            return false;
        }

        // The runtime would let an int[] pass for a uint[], or for an IList<uint>; C# does not.
        if (!from.IsArray || !(to.IsArray || to.IsGenericType))
        {
            return true;
        }

        Type item = to.IsArray ? to.Element : to.GenericTypeArguments[0];
        return from.Element == item || (from.Element.IsReference && IsReferenceOrBoxing(from.Element, item));
    }

    /// <summary>The interfaces that an array has for its items, which a collection expression can also be.</summary>
    public static bool IsArrayInterface(Type type) =>
        type.IsInterface && type.Definition is { } definition
        && (definition == typeof(IEnumerable<>) || definition == typeof(ICollection<>) || definition == typeof(IList<>)
            || definition == typeof(IReadOnlyCollection<>) || definition == typeof(IReadOnlyList<>));

    private static bool IsConstantConversion(LiteralArgument literal, Type to)
    {
        bool isInteger = to.IsPrimitive && to != typeof(char) && to != typeof(float) && to != typeof(double);
        bool mayNarrow = literal.Natural == typeof(int) ? isInteger : literal.Natural == typeof(long) && to == typeof(ulong);
        return mayNarrow && Numbers.Holds(to, literal.Range);
    }

    private static bool IsSpanConversion(Type from, Type to)
    {
        Type item = to.GenericTypeArguments[0];
        if (from == typeof(string))
        {
            return to == typeof(ReadOnlySpan<char>);
        }

        if (!from.IsSZArray && !(from.IsSpan && to.IsReadOnlySpan))
        {
            return false;
        }

        Type held = from.IsArray ? from.Element : from.GenericTypeArguments[0];
        return held == item || (to.IsReadOnlySpan && held.IsReference && IsReferenceOrBoxing(held, item));
    }

    private static bool IsTupleConversion(Type from, Type to) =>
        from.IsValueTuple && from.Definition == to.Definition
        && from.GenericTypeArguments.Zip(to.GenericTypeArguments, ImplicitConversions.Exists).All(converts => converts);
}
