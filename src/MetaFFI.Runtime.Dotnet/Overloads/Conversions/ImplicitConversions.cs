using System.Collections;
using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Overloads;

/// <summary>Finds the best way from an argument to a type: C#'s own, or else one of our leniencies.</summary>
internal static class ImplicitConversions
{
    /// <summary>Whether C# converts a variable of one type to the other without a cast.</summary>
    public static bool Exists(Type from, Type to) =>
        StandardConversions.Find(from, to) is not null || UserConversions.Find(new TypedArgument(from), to) is { Fit: Fit.CSharp };

    /// <summary>Null where there is none.</summary>
    public static Conversion? Find(Argument argument, Type target)
    {
        Conversion? best = FindWithoutOperator(argument, target);
        if (best is { Fit: Fit.CSharp } || argument is ForeignArgument)
        {
            return best;
        }

        best = Better(best, UserConversions.Find(argument, target));
        return best is { Fit: <= Fit.Unsaid } ? best : Better(best, UserConversions.FindLenient(argument, target, FindWithoutOperator));
    }

    /// <summary>An extension's receiver is never converted to another value: it is taken as it is, or seen as a span.</summary>
    public static Conversion? FindForReceiver(Argument argument, Type target) => argument switch
    {
        ForeignArgument or ListArgument => FindWithoutOperator(argument, target),
        { Type: { } type } when type == target || StandardConversions.IsReferenceOrBoxing(type, target) => new(ConversionKind.Same, target),
        { Type: { } type } when StandardConversions.Find(type, target) is ConversionKind.Span => new(ConversionKind.Span, target),

        // A host has no 5L and no nullable, so its number may be any that holds it.
        { Type.IsValueType: true } => FindWithoutOperator(argument, target)?.AtBest(Fit.Lenient),
        _ => null,
    };

    public static Conversion? FindWithoutOperator(Argument argument, Type target)
    {
        if (argument is ForeignArgument foreign)
        {
            return foreign.FitFor(target) is { } fit ? new Conversion(ConversionKind.Foreign, target, fit) : null;
        }

        if (StandardConversions.Find(argument, target) is { } kind)
        {
            return new Conversion(argument is ListArgument ? ConversionKind.Natural : kind, target) { Via = argument.Type };
        }

        return argument switch
        {
            // Only a member of a generic class that a path names: its instance will say what T is.
            _ when target.ContainsGenericParameters => new Conversion(ConversionKind.Same, target, Fit.Unsaid),
            ListArgument list => ListConversions.Find(list, target),
            FunctionArgument function => FunctionConversions.Find(function, target),
            LiteralArgument literal => FindForLiteral(literal, target),
            TypedArgument typed => FindForTyped(typed, target),
            _ => null,
        };
    }

    private static Conversion? Better(Conversion? first, Conversion? second) => first is null || second?.Fit < first.Fit ? second : first;

    /// <summary>Even 0 is an enum only as a last resort, since a host's number may be a variable.</summary>
    private static Conversion? FindForLiteral(LiteralArgument literal, Type target)
    {
        Type plain = target.Plain;
        if (literal.Natural == typeof(string))
        {
            bool isLetter = plain == typeof(char) && literal.Range != NumberRange.None;
            return isLetter ? new Conversion(ConversionKind.Letter, target, Fit.Unsaid) : null;
        }

        bool isReal = literal.Natural == typeof(double) || literal.Natural == typeof(float);
        bool wantsReal = plain == typeof(float) || plain == typeof(decimal);
        bool isUnsaid = isReal ? wantsReal : !plain.IsEnum && plain != typeof(char);
        return Numbers.Holds(plain, literal.Range) ? new(ConversionKind.Numeric, target, isUnsaid ? Fit.Unsaid : Fit.Lenient) : null;
    }

    private static Conversion? FindForTyped(TypedArgument typed, Type target)
    {
        if (Numbers.Holds(target.Plain, typed.Range))
        {
            return new Conversion(ConversionKind.Numeric, target, Fit.Lenient);
        }

        bool isSequence = target == typeof(IEnumerable<object>) && typed.Declared.IsAssignableTo(typeof(IEnumerable));
        return isSequence && typed.Declared != typeof(string) ? new Conversion(ConversionKind.BoxedItems, target, Fit.Lenient) : null;
    }
}
