namespace MetaFFI.Idl.Dotnet.Mapping.Selection;

/// <summary>Which members of one type <c>include</c> and <c>exclude</c> keep. Overloads go together.</summary>
internal sealed class MemberFilter(string[] typeNames, bool isTypeIncluded, NamePattern[] includes, NamePattern[] excludes)
{
    public const string Constructor = "#ctor";

    public bool HasPatterns => includes.Length + excludes.Length > 0;

    public bool KeepsConstructors => Keeps(Constructor);

    /// <summary>An accessor goes by its own name and by that of its indexer or event.</summary>
    public bool Keeps(CallableSlot slot) =>
        slot.Method.Member.IsConstructor ? KeepsConstructors : Keeps(slot.Method.Member.Name, slot.Source.Member.Name);

    public bool Keeps(ValueSlot slot) => Keeps(slot.Source.Member.Name);

    /// <summary>Tries every member, so that each pattern learns whether it matches.</summary>
    public bool KeepsAny(ClassPlan plan) =>
        ((plan.HasImplicitConstructor || plan.Constructors.Count > 0) && KeepsConstructors) | (
            plan.Methods.Count(Keeps) + plan.Values.Count(Keeps) > 0);

    public bool Keeps(params string[] memberNames)
    {
        string[] names = [.. typeNames.SelectMany(type => memberNames.Distinct().Select(member => $"{type}.{member}"))];
        bool isIncluded = TypeFilter.AnyMatches(includes, names) || isTypeIncluded;
        return !TypeFilter.AnyMatches(excludes, names) && isIncluded;
    }
}
