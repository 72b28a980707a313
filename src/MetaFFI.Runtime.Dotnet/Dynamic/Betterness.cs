using System.Reflection;
using MetaFFI.Runtime.Dotnet.Signatures;
using MetaFFI.Runtime.Dotnet.Values;

namespace MetaFFI.Runtime.Dotnet.Dynamic;

/// <summary>C#'s rules for the better of two overloads (ECMA-334 12.6.4), with those that a host's untyped values need.</summary>
internal static class Betterness
{
    /// <summary>What decides where the arguments do not. For each, less is better.</summary>
    private static readonly Func<Candidate, int>[] TieBreakers =
    [
        candidate => candidate.Callee.Member is MethodInfo { IsGenericMethod: true } ? 1 : 0,
        candidate => candidate.IsExpanded ? 1 : 0,
        candidate => candidate.UsesDefaults ? 1 : 0,
        candidate => candidate.IsExpanded ? -candidate.Callee.Parameters.Length : 0,
        candidate => candidate.Callee.Parameters.Count(parameter => parameter.Type.IsSpan),
        candidate => candidate.Callee.Parameters.Count(parameter => parameter.Passing != Passing.ByValue),
        candidate => Declared(candidate).Count(parameter => parameter.ParameterType.IsGenericParameter),
        candidate => candidate.Callee.Member is MethodInfo method ? method.GetGenericArguments().Length : 0,
        candidate => candidate.Callee.Owner is { IsInterface: true } owner ? 1000 - owner.GetInterfaces().Length : 0,
    ];

    /// <summary>The best one alone, or those that are equally good.</summary>
    public static Candidate[] BestOf(Candidate[] applicable, object?[] arguments)
    {
        Candidate[] nearest = Array.FindAll(applicable, candidate => !applicable.Any(other => Shadows(other, candidate)));
        Candidate[] unbeaten = Array.FindAll(nearest, candidate => !nearest.Any(other => Compare(other, candidate, arguments) < 0));
        Candidate[] best = unbeaten.Length > 0 ? unbeaten : nearest;

        // Interfaces may declare the very same method, which one object implements once.
        bool areOneMethod = best.All(each => each.Callee.Owner is { IsInterface: true } && each.Targets.SequenceEqual(best[0].Targets));
        return areOneMethod ? [.. best.Take(1)] : best;
    }

    /// <summary>A method that a derived class introduces, and that applies, hides all those of its base classes.</summary>
    private static bool Shadows(Candidate derived, Candidate inherited) =>
        OriginOf(derived) is { } nearer && OriginOf(inherited) is { } farther && nearer.IsSubclassOf(farther)
        && LenientCount(derived) <= LenientCount(inherited);

    private static Type? OriginOf(Candidate candidate) => (candidate.Callee.Member as MethodInfo)?.GetBaseDefinition().DeclaringType;

    private static int LenientCount(Candidate candidate) => candidate.Conversions.Count(conversion => conversion.Fit == Fit.Lenient);

    private static ParameterInfo[] Declared(Candidate candidate) =>
        candidate.Callee.Member is MethodInfo { IsGenericMethod: true } method ? method.GetGenericMethodDefinition().GetParameters() : [];

    /// <summary>Negative where the first is better.</summary>
    private static int Compare(Candidate first, Candidate second, object?[] arguments)
    {
        if (LenientCount(first) != LenientCount(second))
        {
            return LenientCount(first) - LenientCount(second);
        }

        int[] verdicts = [.. arguments.Select((argument, index) => CompareAt(first, second, index, argument))];
        bool firstWinsAny = verdicts.Any(verdict => verdict < 0);
        bool secondWinsAny = verdicts.Any(verdict => verdict > 0);
        if (firstWinsAny != secondWinsAny)
        {
            return firstWinsAny ? -1 : 1;
        }

        bool isAmbiguousInCSharp = firstWinsAny && LenientCount(first) == 0;
        return isAmbiguousInCSharp ? 0 : TieBreakers.Select(rank => rank(first) - rank(second)).FirstOrDefault(order => order != 0);
    }

    private static int CompareAt(Candidate first, Candidate second, int index, object? argument)
    {
        int byFit = (int)first.Conversions[index].Fit - (int)second.Conversions[index].Fit;
        return byFit != 0
            ? byFit
            : CompareTargets(CallValue.CarrierOf(first.Targets[index]), CallValue.CarrierOf(second.Targets[index]), argument);
    }

    private static int CompareTargets(Type first, Type second, object? argument)
    {
        if (first == second)
        {
            return 0;
        }

        if (argument is HostFunction && first.IsDelegate && second.IsDelegate)
        {
            return RankOf(first) - RankOf(second);
        }

        int order = (Conversions.IsBetterTarget(second, first) ? 1 : 0) - (Conversions.IsBetterTarget(first, second) ? 1 : 0);
        if (order != 0 || argument is not HostList || ListConversions.ItemTypeOf(first) is not { } item
            || ListConversions.ItemTypeOf(second) is not { } otherItem)
        {
            return order;
        }

        return item != otherItem ? CompareTargets(item, otherItem, null) : (second.IsArray ? 1 : 0) - (first.IsArray ? 1 : 0);
    }

    /// <summary>Nothing tells what a host's function returns, so the delegate that loses least is taken, and then the simplest.</summary>
    private static int RankOf(Type @delegate)
    {
        Callee signature = Delegates.SignatureOf(@delegate);
        Type? result = signature.Result?.Type;
        int loss = result switch
        {
            null => 2,
            _ when result == typeof(object) => 0,
            _ when result == typeof(double) => 1,
            _ => Tasks.IsTask(result) ? 4 : 3,
        };
        return (signature.Inputs.Length * 8) + loss;
    }
}
