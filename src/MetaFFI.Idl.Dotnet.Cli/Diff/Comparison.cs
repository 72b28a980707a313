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
    private static ApiMember? TakeMatch(List<ApiMember>? namesakes, ApiMember wanted, bool isExact)
    {
        int index = namesakes?.FindIndex(each => !isExact || IsSame(each)) ?? -1;
        ApiMember? match = index < 0 ? null : namesakes?[index];
        namesakes?.RemoveRange(Math.Max(index, 0), index < 0 ? 0 : 1);
        return match;

        bool IsSame(ApiMember other) => other.Path.Signature == wanted.Path.Signature && other.Function.Name == wanted.Function.Name;
    }

    private void Compare(ApiType before, ApiType after)
    {
        (ApiMember[] oldMembers, ApiMember[] newMembers) = (before.Members, after.Members);
        Add(() => before.Text, question.OfType(before, after));

        var unpaired = newMembers.GroupBy(member => member.Key).ToDictionary(group => group.Key, group => group.ToList());
        ApiMember[] used = [.. oldMembers.Where(question.Uses)];
        ApiMember?[] exact = Array.ConvertAll(used, member => TakeMatch(unpaired.GetValueOrDefault(member.Key), member, isExact: true));
        foreach ((ApiMember member, ApiMember? same) in used.Zip(exact))
        {
            ApiMember? match = same ?? TakeMatch(unpaired.GetValueOrDefault(member.Key), member, isExact: false);
            Add(() => member.Text, match is null ? OfMissing(member, after) : question.OfMember(member, match));
        }

        foreach (ApiMember added in unpaired.Values.SelectMany(members => members).Where(question.Uses))
        {
            string? duty = question.DutyOf(added, before);
            bool isNew = duty is not null || !question.LooksInBases(added) || (!added.IsOverride && FindInBases(added, before) is null);
            Add(() => added.Text, isNew ? [new Verdict(duty ?? "", Breaks: duty is not null, "added")] : []);
        }
    }

    private Verdict[] OfMissing(ApiMember member, ApiType owner)
    {
        bool looksInBases = question.LooksInBases(member);
        if ((looksInBases ? FindInBases(member, owner) : null) is not { } found)
        {
            // What an override overrode is still there, though the document may not list it.
            return looksInBases && member.IsOverride ? [] : [new Verdict("", Verb: "removed")];
        }

        Verdict[] breaks = [.. question.OfMember(member, found).Where(verdict => verdict is { Text: not null, Breaks: true })];
        string home = found.Tags[Tag.InheritedFrom] ?? found.Owner.Name;
        return breaks.Length > 0 || member.IsOverride || member.IsInherited ? breaks : [new Verdict($"it is now in {home}", false, "moved")];
    }

    private static ApiMember? FindInBases(ApiMember wanted, ApiType type) =>
        type.MembersAndInherited().FirstOrDefault(each => each.Path.Member == wanted.Path.Member && each.Shape == wanted.Shape);

    /// <summary>The members of a class that came or went are not listed again.</summary>
    private void AddWhole(ApiType type, Verdict verdict)
    {
        IEnumerable<string> subjects = type.GeneratedName is null ? type.Members.Where(question.Uses).Select(each => each.Text) : [type.Text];
        subjects.ToList().ForEach(subject => Add(() => subject, [verdict]));
    }

    private void Add(Func<string> subject, IEnumerable<Verdict> verdicts) => _changes.AddRange(
        from verdict in verdicts
        where verdict.Text is not null
        select new ApiChange(verdict.Verb, verdict.Text == "" ? subject() : $"{subject()}: {verdict.Text}", verdict.Breaks));
}
