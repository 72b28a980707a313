using System.Reflection;
using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Overloads;

/// <summary>Members that compete for a call. Extensions take the receiver before the arguments.</summary>
internal sealed record MemberGroup(IReadOnlyList<Callee> Members, bool AreExtensions = false);

/// <summary>
/// The one binder: members and arguments to a choice. All that C# accepts, in any group, comes before any leniency of ours.
/// </summary>
internal static class OverloadResolution
{
    /// <summary>
    /// The best alone, those that tie, or none. A group is asked for only when those before it have nothing that C# accepts.
    /// </summary>
    public static List<Candidate> Resolve(IEnumerable<MemberGroup> groups, Argument? receiver, Argument[] arguments, Type[] typeArguments)
    {
        Func<List<Candidate>> chooseBest = () => [];
        Fit? bestFit = null;
        foreach (MemberGroup group in groups)
        {
            Argument[] given = group.AreExtensions && receiver is not null ? [receiver, .. arguments] : arguments;
            var applicability = new Applicability(given, typeArguments, group.AreExtensions);
            List<Candidate> applicable = [.. group.Members.Select(applicability.Of).OfType<Candidate>()];
            Fit? fit = applicable.Min(candidate => (Fit?)candidate.Fit);
            if (fit < bestFit || (fit is not null && bestFit is null))
            {
                bestFit = fit;
                chooseBest = () => BestOf(applicable, given, group.AreExtensions);
            }

            if (bestFit == Fit.CSharp)
            {
                break;
            }
        }

        return chooseBest();
    }

    private static List<Candidate> BestOf(List<Candidate> applicable, Argument[] arguments, bool areExtensions)
    {
        if (applicable.Count == 1)
        {
            return applicable;
        }

        (Fit, int) least = applicable.Min(candidate => (candidate.Fit, candidate.Cost));
        List<Candidate> fitting = applicable.FindAll(candidate => (candidate.Fit, candidate.Cost) == least);
        List<Candidate> nearest = fitting.FindAll(candidate => !fitting.Exists(other => Hides(other, candidate)));
        List<Candidate> foremost = [.. nearest.GroupBy(candidate => candidate.Origin.DeclaringType).SelectMany(OfHighestPriority)];
        if (foremost.Find(one => foremost.TrueForAll(other => one == other || BetterMember.Compare(one, other, arguments) < 0)) is { } best)
        {
            return [best];
        }

        List<Candidate> unbeaten = foremost.FindAll(one => !foremost.Exists(other => BetterMember.Compare(other, one, arguments) < 0));
        return TieBreakers.Narrow(unbeaten.Count > 0 ? unbeaten : foremost, arguments, areExtensions);
    }

    /// <summary>A member that a derived type introduces, and that applies, hides all those of its base types.</summary>
    private static bool Hides(Candidate derived, Candidate inherited) =>
        (derived.Origin.DeclaringType, inherited.Origin.DeclaringType) is ({ } nearer, { } farther) && nearer != farther
        && (nearer.IsSubclassOf(farther) || (nearer.IsInterface && nearer.GetInterfaces().Contains(farther)));

    private static IEnumerable<Candidate> OfHighestPriority(IEnumerable<Candidate> ofOneType) =>
        ofOneType.Count() == 1 ? ofOneType : ofOneType.GroupBy(PriorityOf).MaxBy(group => group.Key) ?? ofOneType;

    private static int PriorityOf(Candidate candidate)
    {
        MemberInfo member = candidate.Origin;
        if (member is MethodInfo { IsSpecialName: true, DeclaringType: { } owner } accessor)
        {
            member = Array.Find(owner.GetProperties(), indexer => indexer.GetAccessors().Contains(accessor)) ?? member;
        }

        CustomAttributeData? priority = TypeFacts.FindAttribute(member.CustomAttributes, "OverloadResolutionPriorityAttribute");
        return priority?.ConstructorArguments is [{ Value: int value }] ? value : 0;
    }
}
