using System.Reflection;
using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Overloads;

/// <summary>Settles what C# would call ambiguous only because it knows less than the caller's source would say.</summary>
internal static class TieBreakers
{
    /// <summary>For each, less is better.</summary>
    private static readonly Func<Candidate, int>[] OfUntypedValues =
    [
        candidate => candidate.IsGeneric ? 1 : 0,
        candidate => candidate.IsExpanded ? 1 : 0,
        candidate => candidate.Conversions.Count(conversion => conversion.Kind == ConversionKind.Collection && !conversion.Target.IsArray),
        candidate => candidate.Callee.Parameters.Count(parameter => parameter.Type.IsSpan),
        candidate => candidate.Callee.Member is MethodInfo method ? method.GetGenericArguments().Length : 0,
    ];

    /// <summary>Those that are still equally good.</summary>
    public static List<Candidate> Narrow(List<Candidate> tied, Argument[] arguments, bool areExtensions)
    {
        if (areExtensions && tied.TrueForAll(candidate => RankOfReceiver(candidate) >= 0))
        {
            tied = Least(tied, RankOfReceiver);
        }

        if (areExtensions && arguments[0].Type is { IsVisible: false } && tied.TrueForAll(each => DiffersOnlyInReceiver(each, tied[0])))
        {
            // A fluent library's hidden builder has all its interfaces at once, and the same step is written for each.
            return Least(tied, candidate => candidate.Callee.Member.MetadataToken);
        }

        // One object implements once what several interfaces declare, and two modules may each bring a copy of an extension.
        bool areOneMethod = tied.TrueForAll(each => BetterMember.HaveSameTargets(each, tied[0]) && IsTwin(each, tied[0]));
        if (areOneMethod)
        {
            return tied[..1];
        }

        bool lacksAType = Array.Exists(arguments, argument => argument.Type is null && argument is not NullArgument);
        bool isUntyped = tied[0].Fit != Fit.CSharp || lacksAType;
        bool disagree = tied.Exists(each => Array.Exists(BetterMember.ByArgument(each, tied[0], arguments), order => order != 0));
        return isUntyped && !disagree ? OfUntypedValues.Aggregate(tied, Least) : tied;
    }

    private static List<Candidate> Least(List<Candidate> candidates, Func<Candidate, int> rank)
    {
        int least = candidates.Min(rank);
        return candidates.FindAll(candidate => rank(candidate) == least);
    }

    private static bool DiffersOnlyInReceiver(Candidate one, Candidate other) =>
        one.Callee.Owner == other.Callee.Owner
        && one.Callee.Parameters.Skip(1).Select(each => each.Type).SequenceEqual(other.Callee.Parameters.Skip(1).Select(each => each.Type));

    private static bool IsTwin(Candidate one, Candidate other) =>
        (one.Callee.Owner is { IsInterface: true } && other.Callee.Owner is { IsInterface: true })
        || (one.Callee.Owner?.FullName == other.Callee.Owner?.FullName && one.Callee.ToString() == other.Callee.ToString()
            && (one == other || one.Callee.Owner != other.Callee.Owner));

    /// <summary>An object has no declared type, so it may be a query and a sequence at once. Negative for any other receiver.</summary>
    private static int RankOfReceiver(Candidate candidate) => candidate.Conversions[0].Target.Name switch
    {
        "IQueryable`1" or "IQueryable" or "IOrderedQueryable`1" => 0,
        "IEnumerable`1" or "IEnumerable" or "IOrderedEnumerable`1" => 1,
        "IAsyncEnumerable`1" => 2,
        _ => -1,
    };
}
