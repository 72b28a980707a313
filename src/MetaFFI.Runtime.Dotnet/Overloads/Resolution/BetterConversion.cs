using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Overloads;

/// <summary>Which of two types C# prefers for one argument (ECMA-334 12.6.4.5 to 12.6.4.7). Negative means the first.</summary>
internal static class BetterConversion
{
    private static readonly Type[] Signed = [typeof(sbyte), typeof(short), typeof(int), typeof(long), typeof(nint)];
    private static readonly Type[] Unsigned = [typeof(byte), typeof(ushort), typeof(uint), typeof(ulong), typeof(nuint)];

    public static int Compare(Argument argument, Conversion first, Conversion second)
    {
        if (first.Fit != second.Fit)
        {
            return first.Fit - second.Fit;
        }

        if (first.Target == second.Target || argument is ForeignArgument { IsOpaque: true })
        {
            return 0;
        }

        // A lambda would sooner be a given delegate than any delegate.
        int order = argument is FunctionArgument ? Prefer(first.Kind != ConversionKind.Natural, second.Kind != ConversionKind.Natural) : 0;
        order = order != 0 ? order : Prefer(MatchesExactly(argument, first.Target), MatchesExactly(argument, second.Target));
        if (order != 0)
        {
            return order;
        }

        if (argument is ListArgument list && first.Kind == ConversionKind.Collection && second.Kind == ConversionKind.Collection)
        {
            return CompareCollections(list, first.Target, second.Target);
        }

        order = Prefer(first.Kind == ConversionKind.Span, second.Kind == ConversionKind.Span);
        order = order != 0 ? order : CompareUntypedResults(argument, first.Target, second.Target);
        order = order != 0 ? order : CompareTargets(first.Target, second.Target);
        return order != 0 || first.Fit == Fit.CSharp ? order : CompareLenient(first, second);
    }

    /// <summary>For two collections of the same items: a span, which allocates nothing, before an array.</summary>
    public static int CompareContainers(Type first, Type second)
    {
        return Prefer(IsBetter(first, second), IsBetter(second, first));

        static bool IsBetter(Type one, Type other)
        {
            if (!one.IsSpan)
            {
                return !other.IsSpan && ImplicitConversions.Exists(one, other);
            }

            bool isPlainer = other.IsSpan ? one.IsReadOnlySpan && !other.IsReadOnlySpan
                : other.IsSZArray || StandardConversions.IsArrayInterface(other);
            return isPlainer && CollectionTypes.ItemTypeOf(one) == CollectionTypes.ItemTypeOf(other);
        }
    }

    public static int Prefer(bool first, bool second) => (second ? 1 : 0) - (first ? 1 : 0);

    /// <summary>Zero unless some prefer one, and none the other.</summary>
    public static int Unanimous(IEnumerable<int> orders)
    {
        int[] all = [.. orders];
        return Prefer(Array.Exists(all, order => order < 0), Array.Exists(all, order => order > 0));
    }

    private static bool MatchesExactly(Argument argument, Type target) => argument switch
    {
        FunctionArgument function => DelegateShape.Of(target) is { } shape && ResultMatchesExactly(function, shape),
        ListArgument { Kind: ListKind.Tuple, IsWhole: true } tuple when target.IsValueTuple =>
            tuple.Items.All.Zip(target.GenericTypeArguments, MatchesExactly).All(matches => matches),
        _ => argument.Type == target,
    };

    private static bool ResultMatchesExactly(FunctionArgument function, DelegateShape shape)
    {
        Type? wanted = !function.IsAsync ? shape.Result : shape.Result.IsTask ? shape.Result.GenericTypeArguments.FirstOrDefault() : null;
        return wanted is not null && wanted != typeof(void) && FunctionConversions.ResultOf(function, shape) == wanted;
    }

    private static int CompareCollections(ListArgument list, Type first, Type second)
    {
        int order = first.IsSpan || second.IsSpan ? 0 : CompareContainers(first, second);
        Type firstItem = CollectionTypes.ItemTypeOf(first.Plain) ?? first;
        Type secondItem = CollectionTypes.ItemTypeOf(second.Plain) ?? second;
        if (order != 0 || firstItem == secondItem)
        {
            return order != 0 ? order : CompareContainers(first, second);
        }

        return Unanimous(list.Items.All.Select(item =>
            (ImplicitConversions.Find(item, firstItem), ImplicitConversions.Find(item, secondItem)) is ({ } one, { } other)
                ? Compare(item, one, other)
                : 0));
    }

    private static int CompareTargets(Type first, Type second)
    {
        if (first == second)
        {
            return 0;
        }

        if (first.IsSpan && second.IsSpan && !(first.IsReadOnlySpan && second.IsReadOnlySpan))
        {
            return CompareContainers(first, second);
        }

        (bool firstConverts, bool secondConverts) = (ImplicitConversions.Exists(first, second), ImplicitConversions.Exists(second, first));
        if (firstConverts || secondConverts)
        {
            return Prefer(firstConverts, secondConverts);
        }

        if (first.IsTask && second.IsTask && (first.GenericTypeArguments, second.GenericTypeArguments) is ([var one], [var other]))
        {
            return CompareTargets(one, other);
        }

        if ((DelegateShape.Of(first)?.Result, DelegateShape.Of(second)?.Result) is ({ } firstResult, { } secondResult))
        {
            bool eitherIsVoid = firstResult == typeof(void) || secondResult == typeof(void);
            int forHavingOne = Prefer(firstResult != typeof(void), secondResult != typeof(void));
            return eitherIsVoid ? forHavingOne : CompareTargets(firstResult, secondResult);
        }

        return Prefer(IsSigned(first) && IsUnsigned(second), IsSigned(second) && IsUnsigned(first));
    }

    private static bool IsSigned(Type type) => Signed.Contains(type.Plain);

    private static bool IsUnsigned(Type type) => Unsigned.Contains(type.Plain);

    /// <summary>Where nothing types a function's result, the delegate that loses least of it wins, and then the simplest.</summary>
    private static int CompareUntypedResults(Argument argument, Type first, Type second)
    {
        if (argument is not FunctionArgument function || (DelegateShape.Of(first), DelegateShape.Of(second)) is not ({ } one, { } other))
        {
            return 0;
        }

        int byCount = one.Parameters.Length - other.Parameters.Length;
        bool isTyped = function.Result is not null || (one.IsTree && other.IsTree);
        return byCount != 0 || isTyped ? byCount : LossOf(one.Result, function.IsAsync) - LossOf(other.Result, function.IsAsync);
    }

    private static int LossOf(Type result, bool isAsync)
    {
        const int OfWrongKind = 8;
        Type value = result.IsTask ? result.GenericTypeArguments.FirstOrDefault() ?? typeof(void) : result;
        int loss = value == typeof(object) ? 0 : value == typeof(void) ? 1 : value == typeof(double) ? 2 : value.IsValueType ? 4 : 3;
        return loss + (result.IsTask == isAsync ? 0 : OfWrongKind);
    }

    /// <summary>A host's real is nearer to a float than to a decimal, and any type is nearer than one behind an operator.</summary>
    private static int CompareLenient(Conversion first, Conversion second)
    {
        int order = Prefer(first.Kind != ConversionKind.Operator, second.Kind != ConversionKind.Operator);
        return order != 0 ? order : Prefer(first.Target.Plain == typeof(float), second.Target.Plain == typeof(float));
    }
}
