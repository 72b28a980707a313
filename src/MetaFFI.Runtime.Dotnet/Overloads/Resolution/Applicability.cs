using System.Reflection;
using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Overloads;

/// <summary>Whether a member takes some arguments (ECMA-334 12.6.4.2). As in the IDL, an <c>out</c> parameter needs none.</summary>
/// <param name="arguments">The named ones last.</param>
/// <param name="typeArguments">Empty where they are to be inferred.</param>
/// <param name="isExtension">Whether the first argument is an extension's receiver.</param>
internal sealed class Applicability(Argument[] arguments, Type[] typeArguments, bool isExtension)
{
    /// <summary>Its best form, which of equals is the normal one; null where it does not apply.</summary>
    public Candidate? Of(Callee callee)
    {
        try
        {
            Candidate? normal = Of(callee, isExpanded: false);
            return normal is { Fit: Fit.CSharp } || !HasParams(callee) ? normal : Better(normal, Of(callee, isExpanded: true));
        }
        catch (Exception error) when (error is IOException or TypeLoadException)
        {
            // An overload that needs a missing assembly is not the one that was meant.
            return null;
        }
    }

    private static Candidate? Better(Candidate? first, Candidate? second) => first is null || second?.Fit < first.Fit ? second : first;

    /// <summary>The compiler goes by the first declaration, whatever an override says.</summary>
    private static bool HasParams(Callee callee)
    {
        if (callee.Parameters is not [.., var last] || CollectionTypes.ItemTypeOf(last.Type) is null)
        {
            return false;
        }

        return callee.Member is MethodInfo { IsVirtual: true } method
            ? CallValue.Of(method.GetBaseDefinition().GetParameters()[^1]).IsParams
            : last.IsParams;
    }

    private static Type[] TargetsOf(Callee callee, int[] positions, bool isExpanded) => Array.ConvertAll(positions, position =>
    {
        Type type = callee.Parameters[position].Type;
        return isExpanded && position == callee.Parameters.Length - 1 ? CollectionTypes.ItemTypeOf(type) ?? type : type;
    });

    private static Callee? Construct(Callee callee, MethodInfo method, Type[]? types)
    {
        try
        {
            return types is null ? null : new Callee(CalleeKind.Method, method.MakeGenericMethod(types)) { IsBaseCall = callee.IsBaseCall };
        }
        catch (ArgumentException)
        {
            // A constraint is not met.
            return null;
        }
    }

    private Candidate? Of(Callee callee, bool isExpanded)
    {
        if (PositionsIn(callee.Parameters, isExpanded) is not { } positions)
        {
            return null;
        }

        if (callee.Member is not MethodInfo { IsGenericMethodDefinition: true } generic)
        {
            return typeArguments.Length == 0 ? Convert(callee, positions, isExpanded, Fit.CSharp) : null;
        }

        if (typeArguments.Length > 0)
        {
            bool hasAsMany = generic.GetGenericArguments().Length == typeArguments.Length;
            return Convert(Construct(callee, generic, hasAsMany ? typeArguments : null), positions, isExpanded, Fit.CSharp);
        }

        Type[] targets = TargetsOf(callee, positions, isExpanded);
        CallValue[] parameters = Array.ConvertAll(positions, position => callee.Parameters[position]);
        Candidate? Inferred(bool isLenient)
        {
            Type[]? types = new TypeInference(generic, isLenient).Infer(arguments, targets, parameters);
            return Convert(Construct(callee, generic, types), positions, isExpanded, isLenient ? Fit.Unsaid : Fit.CSharp);
        }

        Candidate? strict = Inferred(isLenient: false);
        return strict is { Fit: <= Fit.Unsaid } ? strict : Better(strict, Inferred(isLenient: true));
    }

    /// <summary>Null where an argument has no parameter, or a parameter has no argument and no default.</summary>
    private int[]? PositionsIn(CallValue[] parameters, bool isExpanded)
    {
        int gathering = isExpanded ? parameters.Length - 1 : -1;
        int[] positions = new int[arguments.Length];
        bool[] isGiven = new bool[parameters.Length];
        int next = 0;
        for (int i = 0; i < arguments.Length; i++)
        {
            string? name = arguments[i].Name;
            int position = name is null
                ? Array.FindIndex(parameters, Math.Min(next, parameters.Length), parameter => parameter.Passing != Passing.Out)
                : Array.FindIndex(parameters, parameter => parameter.Name == name);
            if (position < 0 || (isGiven[position] && (name is not null || position != gathering)))
            {
                return null;
            }

            positions[i] = position;
            isGiven[position] = true;
            next = position == gathering ? position : position + 1;
        }

        bool IsSupplied(CallValue parameter, int index) =>
            isGiven[index] || index == gathering || parameter.IsOptional || parameter.Passing == Passing.Out;
        return parameters.Select(IsSupplied).Contains(false) ? null : positions;
    }

    private Candidate? Convert(Callee? callee, int[] positions, bool isExpanded, Fit fit)
    {
        if (callee is null || callee.Obstacle() is not null)
        {
            return null;
        }

        Type[] targets = TargetsOf(callee, positions, isExpanded);
        var conversions = new Conversion[arguments.Length];

        // Functions come last, since one may be run to type its result, and should be only where the rest fits.
        foreach (bool isForFunctions in (ReadOnlySpan<bool>)[false, true])
        {
            for (int i = 0; i < arguments.Length; i++)
            {
                if (arguments[i] is FunctionArgument != isForFunctions)
                {
                    continue;
                }

                if (ConversionOf(i, targets[i], callee.Parameters[positions[i]]) is not { } conversion)
                {
                    return null;
                }

                conversions[i] = conversion;
            }
        }

        bool hasModifiers = Array.Exists(callee.Parameters, parameter => parameter.Passing is Passing.Ref or Passing.Out);
        return new Candidate(callee, isExpanded, positions, conversions, hasModifiers ? ListConversions.Worse(fit, Fit.Unmarked) : fit);
    }

    private Conversion? ConversionOf(int index, Type target, CallValue parameter)
    {
        Argument argument = arguments[index];
        if (parameter.Passing == Passing.Out)
        {
            // Its value is not used. It is named only to choose among overloads that differ in nothing else.
            return argument.Type == target ? new Conversion(ConversionKind.Same, target) : null;
        }

        Conversion? conversion = isExtension && index == 0
            ? ImplicitConversions.FindForReceiver(argument, target)
            : ImplicitConversions.Find(argument, target);
        if (parameter.Passing == Passing.Ref && argument is TypedArgument && argument.Type != target)
        {
            return conversion?.AtBest(Fit.Lenient);
        }

        bool meansDefault = conversion is null && argument is NullArgument && parameter.IsOptional;
        return meansDefault ? new Conversion(ConversionKind.Default, target, Fit.Lenient) : conversion;
    }
}
