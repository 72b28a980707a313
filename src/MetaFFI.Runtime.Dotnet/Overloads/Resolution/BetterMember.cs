using System.Reflection;
using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Overloads;

/// <summary>
/// Which of two candidates C# prefers (ECMA-334 12.6.4.3, and as Roslyn has it where they differ). Negative means the first.
/// </summary>
internal static class BetterMember
{
    public static int Compare(Candidate first, Candidate second, Argument[] arguments)
    {
        int byArguments = BetterConversion.Unanimous(ByArgument(first, second, arguments));
        if (byArguments != 0)
        {
            return byArguments;
        }

        if (!HaveSameTargets(first, second) || first.UsedCount != second.UsedCount)
        {
            int byCount = first.UsedCount == second.UsedCount ? 0 : CompareCounts(first, second, arguments.Length);
            return byCount != 0 ? byCount : CompareInModifiers(first, second);
        }

        int order = BetterConversion.Prefer(!first.IsGeneric, !second.IsGeneric);
        order = order != 0 ? order : BetterConversion.Prefer(!first.IsExpanded, !second.IsExpanded);
        order = order != 0 || !first.IsExpanded ? order : second.Callee.Parameters.Length - first.Callee.Parameters.Length;
        order = order != 0 ? order : BetterConversion.Unanimous(Declared(first).Zip(Declared(second), CompareSpecificity));
        order = order != 0 ? order : CompareInModifiers(first, second);
        return order != 0 || !first.IsExpanded
            ? order
            : BetterConversion.CompareContainers(first.Callee.Parameters[^1].Type, second.Callee.Parameters[^1].Type);
    }

    public static int[] ByArgument(Candidate first, Candidate second, Argument[] arguments) =>
        [.. arguments.Select((argument, index) => BetterConversion.Compare(argument, first.Conversions[index], second.Conversions[index]))];

    public static bool HaveSameTargets(Candidate first, Candidate second) =>
        first.Conversions.Select(conversion => conversion.Target).SequenceEqual(second.Conversions.Select(conversion => conversion.Target));

    private static int CompareCounts(Candidate first, Candidate second, int given) => first.IsExpanded != second.IsExpanded
        ? BetterConversion.Prefer(second.IsExpanded, first.IsExpanded)
        : BetterConversion.Prefer(first.UsedCount == given, second.UsedCount == given);

    private static int CompareInModifiers(Candidate first, Candidate second) =>
        BetterConversion.Unanimous(Enumerable.Range(0, first.Positions.Length).Select(index => BetterConversion.Prefer(
            second.ParameterFor(index).Passing == Passing.In, first.ParameterFor(index).Passing == Passing.In)));

    /// <summary>The parameter of each argument as it is written, with no type argument put in.</summary>
    private static IEnumerable<Type> Declared(Candidate candidate)
    {
        if (candidate.Origin is not MethodBase origin || origin.Module.ResolveMethod(origin.MetadataToken) is not { } definition)
        {
            return [];
        }

        ParameterInfo[] parameters = definition.GetParameters();
        return candidate.Positions.Select(position => CallValue.Of(parameters[position]).Type);
    }

    private static int CompareSpecificity(Type first, Type second) => (first, second) switch
    {
        _ when first.IsGenericParameter || second.IsGenericParameter =>
            BetterConversion.Prefer(second.IsGenericParameter, first.IsGenericParameter),
        ({ HasElementType: true }, { HasElementType: true }) => CompareSpecificity(first.Element, second.Element),
        _ => BetterConversion.Unanimous(first.GetGenericArguments().Zip(second.GetGenericArguments(), CompareSpecificity)),
    };
}
