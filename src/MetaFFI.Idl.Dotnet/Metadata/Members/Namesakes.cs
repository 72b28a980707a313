using MetaFFI.Idl.Dotnet.Bounds;
using MetaFFI.Idl.Dotnet.Text;

namespace MetaFFI.Idl.Dotnet.Metadata;

/// <summary>
/// Metadata lets members differ only in what a documentation ID leaves out: the return or field type, modifiers,
/// function pointers. Such members get a longer signature, and if even that is shared, a number.
/// </summary>
internal static class Namesakes
{
    public static void TellApart(List<Member> declared)
    {
        var budget = TextBudget.ForManyItems("the text of its members");
        var members = new List<Member>(declared.Count);
        foreach (Member member in declared)
        {
            switch (member)
            {
                case EventMember @event:
                    members.AddRange(@event.Accessors);
                    break;
                case PropertyMember { HasParameters: true } indexer:
                    members.AddRange(new[] { indexer.Getter, indexer.Setter }.OfType<Member>());
                    break;
                default:
                    members.Add(member);
                    break;
            }
        }

        Span<ulong> hashes = members.Count <= 256 ? stackalloc ulong[members.Count] : new ulong[members.Count];
        for (int i = 0; i < hashes.Length; i++)
        {
            budget.Spend(members[i].IdSuffix);
            hashes[i] = (ulong)SameShortForm.Instance.GetHashCode(members[i]);
        }

        if (Hashes.Repeated(hashes).Count == 0)
        {
            return;
        }

        foreach (IGrouping<Member, Member> clash
            in members.GroupBy(member => member, SameShortForm.Instance).Where(group => group.Skip(1).Any()))
        {
            foreach (Member member in clash)
            {
                member.LongSignature = budget.Spend(LongForm(member));
            }

            foreach (IGrouping<string?, Member> twins in clash.GroupBy(member => member.LongSignature).Where(group => group.Skip(1).Any()))
            {
                foreach ((int index, Member member) in twins.Index())
                {
                    member.LongSignature = $"{twins.Key}#{index + 1}";
                }
            }
        }
    }

    public static string LongForm(Member member) => member switch
    {
        MethodMember method => SignatureText.Long(method.ReadSignature()),
        PropertyMember property => "~" + SignatureText.Long(property.ReadSignature().ReturnType),
        _ => "~" + SignatureText.Long(((FieldMember)member).ReadType()),
    };

    private sealed class SameShortForm : IEqualityComparer<Member>
    {
        public static readonly SameShortForm Instance = new();

        public bool Equals(Member? x, Member? y) => x?.GetType() == y?.GetType() && x?.Name == y?.Name && ShortForm(x) == ShortForm(y);

        public int GetHashCode(Member obj) => HashCode.Combine(Hashes.Of(obj.Name), Hashes.Of(ShortForm(obj) ?? ""));

        // A lone function pointer leaves "()", which is also how a path writes no parameters.
        private static string? ShortForm(Member? member) => member?.IdSuffix is [.. var arity, '(', ')'] ? arity : member?.IdSuffix;
    }
}
