using MetaFFI.Idl.Dotnet.Cli.Reports;

namespace MetaFFI.Idl.Dotnet.Cli.Surfaces;

/// <summary>Says what is wrong with a change, or null.</summary>
internal delegate string? Rule<in T>(T old, T now);

/// <summary>A member, with the class on which a caller finds it.</summary>
internal sealed record MemberOn(ApiType Owner, ApiMember Member)
{
    public bool CanBeOverridden => Member.Is(Traits.Virtual) && Owner.IsOpen;
}

/// <summary>Whose code is at stake: what it can use, where it finds an inherited member, and what breaks it.</summary>
internal abstract class Question
{
    public abstract Rule<ApiType>[] TypeRules { get; }

    public abstract Rule<MemberOn>[] MemberRules { get; }

    public virtual Rule<ApiAssembly>[] AssemblyRules => [];

    /// <summary>Whether it is .NET code, which depends on every word of a declaration.</summary>
    public virtual bool IsExact => false;

    public abstract bool Uses(ApiType type);

    public abstract IEnumerable<ApiMember> UsedMembersOf(ApiType type);

    public abstract bool LooksInBases(ApiType type, ApiMember member);
}

/// <summary>Looks for all that the old surface offered in the new one, and then for what is new.</summary>
internal sealed class SurfaceDiff(IApiSurface old, IApiSurface now, Question question)
{
    private readonly List<ApiChange> _changes = [];

    public List<ApiChange> Compare()
    {
        foreach ((ApiAssembly before, ApiAssembly after) in old.Assemblies.Join(now.Assemblies, Name, Name, ValueTuple.Create))
        {
            Apply(question.AssemblyRules, before, after, $"assembly {before.Name}");
        }

        ILookup<string, ApiType> namesakes = now.Types.ToLookup(type => type.Name);
        foreach (ApiType before in old.Types.Where(question.Uses))
        {
            if (now.Find(before.Assembly, before.Name) is { } after && question.Uses(after))
            {
                Compare(before, after);
            }
            else if (before.IsKept)
            {
                ApiType? moved = namesakes[before.Name].FirstOrDefault(other => other.Assembly != before.Assembly);
                Add("removed", before.Text, moved is null ? null : $"it is now in {moved.Assembly}, with no forwarder", breaks: true);
            }
        }

        HashSet<string> known = [.. old.Types.Where(question.Uses).Select(type => type.Name)];
        foreach (ApiType added in now.Types.Where(type => type.IsKept && question.Uses(type) && known.Add(type.Name)))
        {
            Add("added", added.Text, null, breaks: false);
        }

        return _changes;

        static string Name(ApiAssembly assembly) => assembly.Name;
    }

    private static bool AreAlike(Declaration before, Declaration after) =>
        (before.Access, before.Traits & ~Traits.Override) == (after.Access, after.Traits & ~Traits.Override)
        && before.TypeParameters.Zip(after.TypeParameters)
            .All(pair => pair.First.Variance == pair.Second.Variance && pair.First.Constraints.SetEquals(pair.Second.Constraints));

    private static bool AreAlike(ApiValue? before, ApiValue? after) =>
        (before?.IsOptional, before?.IsParams, before?.Passing, before?.Constant)
        == (after?.IsOptional, after?.IsParams, after?.Passing, after?.Constant);

    private void Compare(ApiType before, ApiType after)
    {
        bool gainsSupertype = before.Supertypes is { } had && after.Supertypes is { } has && has.Count > had.Count;
        if (before.IsKept && !Apply(question.TypeRules, before, after, before.Text) && question.IsExact
            && (gainsSupertype || !AreAlike(before, after)))
        {
            Add("changed", before.Text, "its declaration differs", breaks: false);
        }

        foreach (ApiMember member in question.UsedMembersOf(before).Where(member => member.IsKept))
        {
            Compare(new MemberOn(before, member), after);
        }

        foreach (ApiMember member in question.UsedMembersOf(after).Where(member => member.IsKept && Find(before, member) is null))
        {
            bool isDuty = member.Is(Traits.Required) && question.IsExact && before.Constructors.Any(each => each.Access > Access.Hidden);
            Add("added", member.Text, isDuty ? "every caller must set it" : null, isDuty);
        }
    }

    private void Compare(MemberOn before, ApiType owner)
    {
        ApiMember member = before.Member;
        if (Find(owner, member) is not { } found)
        {
            // What an override overrode may be in an assembly that is not at hand.
            if (!member.Is(Traits.Override) || owner.Bases.Value.Any(each => each.Name == "System.Object"))
            {
                Add("removed", member.Text, null, breaks: true);
            }

            return;
        }

        if (Apply(question.MemberRules, before, new MemberOn(owner, found), member.Text))
        {
            return;
        }

        if (!owner.Members.Value.Contains(member.Key) && before.Owner.Members.Value.Contains(member.Key) && !member.Is(Traits.Override))
        {
            Add("moved", member.Text, $"it is now {found.Text}", breaks: false);
        }
        else if (question.IsExact && !member.Is(Traits.Override)
            && !(AreAlike(member, found) && member.Parameters.Zip(found.Parameters).All(pair => AreAlike(pair.First, pair.Second))))
        {
            Add("changed", member.Text, "its declaration differs", breaks: false);
        }
    }

    /// <summary>The nearest that has the same result, since .NET tells members apart by that too; else the nearest.</summary>
    private ApiMember? Find(ApiType type, ApiMember wanted)
    {
        IEnumerable<ApiMember> VisibleIn(ApiType owner) => owner.Members.Value[wanted.Key].Where(each => each.Access > Access.Hidden);
        bool HasSameResult(ApiMember member) => member.Result?.Exact == wanted.Result?.Exact;
        if (VisibleIn(type).FirstOrDefault(HasSameResult) is { } own)
        {
            return own;
        }

        ApiMember[] all = [.. VisibleIn(type), .. question.LooksInBases(type, wanted) ? type.Bases.Value.SelectMany(VisibleIn) : []];
        return (question.IsExact ? Array.Find(all, HasSameResult) : null) ?? all.FirstOrDefault();
    }

    private bool Apply<T>(Rule<T>[] rules, T before, T after, string subject)
    {
        int count = _changes.Count;
        foreach (string problem in rules.Select(rule => rule(before, after)).OfType<string>())
        {
            Add("changed", subject, problem, breaks: true);
        }

        return _changes.Count > count;
    }

    private void Add(string verb, string subject, string? remark, bool breaks) =>
        _changes.Add(new ApiChange(verb, remark is null ? subject : $"{subject}: {remark}", breaks));
}
