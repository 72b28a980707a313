using MetaFFI.Idl.Dotnet.Metadata;

namespace MetaFFI.Idl.Dotnet.Mapping.Estimates;

/// <summary>A lower bound on what types inherit. Each supertype is measured once, and a name that may be hidden is not counted.</summary>
internal sealed class InheritedEstimate(TypeHierarchy hierarchy, Func<Member, long> measure)
{
    private readonly Dictionary<DefinedType, (string Name, long Bytes)[]> _offered = [];
    private readonly HashSet<string> _hidden = [];

    public long Of(DefinedType type)
    {
        Supertype[] supertypes = [.. ClassPlan.InheritsFrom(type)];
        if (supertypes.Length == 0)
        {
            return 0;
        }

        _hidden.Clear();
        _hidden.UnionWith(PublicMembers.Of(type).Select(member => member.Name));
        long total = 0;
        foreach (Supertype supertype in supertypes)
        {
            foreach ((string name, long bytes) in OfferedBy(supertype))
            {
                total += _hidden.Add(name) ? bytes : 0;
            }
        }

        return total;
    }

    private (string Name, long Bytes)[] OfferedBy(Supertype supertype) => _offered.GetValueOrDefault(supertype.Type)
        ?? (_offered[supertype.Type] = [.. hierarchy.MembersOf(supertype)
            .Where(member => member is not MethodMember { IsConstructor: true })
            .GroupBy(member => member.Name, (name, overloads) => (name, overloads.Sum(measure)))]);
}
