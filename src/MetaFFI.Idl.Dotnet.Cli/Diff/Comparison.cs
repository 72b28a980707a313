using MetaFFI.Idl.Dotnet.Cli.Reading;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Cli.Diff;

/// <summary>Pairs the assemblies, types and members of two versions, and puts a question's rules to each pair.</summary>
internal sealed class Comparison(Question question)
{
    private readonly List<ApiChange> _changes = [];

    public List<ApiChange> Compare()
    {
        (Api old, Api now) = (question.Old, question.Now);
        foreach ((Tags before, Tags after) in old.Assemblies.Join(now.Assemblies, NameOf, NameOf, ValueTuple.Create))
        {
            Add(() => $"assembly {NameOf(before)}", question.OfAssembly(before, after));
        }

        var paired = new HashSet<ApiType>();
        foreach (ApiType before in old.Types.Where(question.Uses))
        {
            if (question.Find(before) is { } after && question.Uses(after))
            {
                paired.Add(after);
                Compare(before, after);
            }
            else if (now.OpenDependency is not null || now.ForwarderOf(before.Assembly, before.Path.Outermost) is null)
            {
                ApiType[] moved = [.. now.Named(before.Path.TypeName).Where(other => other.DefinedIn != before.DefinedIn).Take(1)];
                paired.UnionWith(moved);
                AddWhole(before, new Verdict(moved is [var to] ? $"it is now in {to.DefinedIn}, with no forwarder" : "", Verb: "removed"));
            }
        }

        foreach (ApiType added in now.Types.Where(type => !paired.Contains(type) && question.Uses(type)))
        {
            AddWhole(added, new Verdict("", Breaks: false, "added"));
        }

        // A package's frameworks are on each of its assemblies.
        return [.. _changes.Distinct()];

        static string? NameOf(Tags assembly) => assembly[Tag.Assembly];
    }

    /// <summary>One key has several members where they differ only in their results, or where flat classes inherit one member.</summary>
    private static Dictionary<ApiMember, ApiMember> Pair(ApiMember[] old, ApiMember[] now)
    {
        var pairs = new Dictionary<ApiMember, ApiMember>(ReferenceEqualityComparer.Instance);
        var taken = new HashSet<ApiMember>(ReferenceEqualityComparer.Instance);
        PairBy(member => (member.Path, member.Function.Name));
        PairBy(member => member.Path);
        PairBy(member => member.Key);
        return pairs;

        void PairBy<TKey>(Func<ApiMember, TKey> keyOf)
        {
            ILookup<TKey, ApiMember> free = now.Where(member => !taken.Contains(member)).ToLookup(keyOf);
            foreach (IGrouping<TKey, ApiMember> namesakes in old.Where(member => !pairs.ContainsKey(member)).GroupBy(keyOf))
            {
                foreach ((ApiMember before, ApiMember after) in namesakes.Zip(free[namesakes.Key]))
                {
                    pairs[before] = after;
                    taken.Add(after);
                }
            }
        }
    }

    private void Compare(ApiType before, ApiType after)
    {
        (ApiMember[] oldMembers, ApiMember[] newMembers) = (before.Members, after.Members);
        Add(() => before.Text, question.OfType(before, after));

        ApiMember[] used = Array.FindAll(oldMembers, question.Uses);
        Dictionary<ApiMember, ApiMember> pairs = Pair(used, newMembers);
        ILookup<string, ApiMember>? newShapes = pairs.Count < used.Length ? after.ByShape : null;
        foreach (ApiMember member in used)
        {
            Add(() => member.Text, pairs.TryGetValue(member, out ApiMember? match)
                ? question.OfMember(member, match)
                : OfMissing(member, newShapes?[member.Shape].FirstOrDefault()));
        }

        ApiMember[] added = [.. newMembers.Except<ApiMember>(pairs.Values, ReferenceEqualityComparer.Instance).Where(question.Uses)];
        ILookup<string, ApiMember>? oldShapes = added.Length > 0 ? before.ByShape : null;
        foreach (ApiMember member in added)
        {
            ApiMember? inherited = oldShapes?[member.Shape].FirstOrDefault();
            string? duty = question.DutyOf(member, before, inherited);
            bool isNew = !question.LooksInBases(member) || (!member.IsOverride && inherited is null);
            Add(() => member.Text, isNew || duty is not null ? [new Verdict(duty ?? "", Breaks: duty is not null, "added")] : []);
        }

        GC.KeepAlive(oldMembers);
    }

    private Verdict[] OfMissing(ApiMember member, ApiMember? found)
    {
        bool looksInBases = question.LooksInBases(member);
        if (found is null || !looksInBases)
        {
            // What an override overrode is still there, though the document may not list it.
            return looksInBases && member.IsOverride ? [] : [new Verdict("", Verb: "removed")];
        }

        Verdict[] breaks = [.. question.OfMember(member, found).Where(verdict => verdict is { Text: not null, Breaks: true })];
        string home = found.Tags[Tag.InheritedFrom] ?? found.Owner.Name;
        bool hasMoved = breaks.Length == 0 && !member.IsOverride && !member.IsInherited;
        return hasMoved ? [new Verdict($"it is now in {home}", Breaks: false, "moved")] : breaks;
    }

    /// <summary>The members of a class that came or went are not listed again.</summary>
    private void AddWhole(ApiType type, Verdict verdict)
    {
        bool isClass = type.GeneratedName is not null;
        IEnumerable<string> subjects = isClass ? [type.Text] : type.Members.Where(question.Uses).Select(each => each.Text);
        subjects.ToList().ForEach(subject => Add(() => subject, [verdict]));
    }

    private void Add(Func<string> subject, IEnumerable<Verdict> verdicts) => _changes.AddRange(
        from verdict in verdicts
        where verdict.Text is not null
        select new ApiChange(verdict.Verb, verdict.Text == "" ? subject() : $"{subject()}: {verdict.Text}", verdict.Breaks));
}
