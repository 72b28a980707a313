using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Cli.Diff;

/// <summary>What a type or a method asks of its type arguments.</summary>
internal sealed class Constraints(Tags tags, Func<string, string> identify)
{
    private const string RefStructs = "allows ref struct";

    public static Constraints Of(ApiType type) => new(type.Tags, alias => type.Identify(alias));

    public static Constraints Of(ApiMember member) => new(member.Tags, alias => member.Owner.Identify(alias, member.Tags));

    /// <summary>Those of its constraints that an argument which met the <paramref name="other"/> ones may not meet.</summary>
    public IEnumerable<string> NotImpliedBy(Constraints other) =>
        from pair in tags.ListOf(Tag.GenericParameters).Zip(other.Names)
        let met = other.MetBy(pair.Second)
        from constraint in Asked(pair.First)
        where !met.Contains(Identify(constraint))
        select $"{pair.First} is {constraint}";

    private string[] Names => tags.ListOf(Tag.GenericParameters);

    /// <summary>Commas also stand inside type arguments.</summary>
    private static string[] Split(string list)
    {
        int open = 0;
        bool IsSeparator(char c) => (open += "<([".Contains(c) ? 1 : ">)]".Contains(c) ? -1 : 0) == 0 && c == ',';
        string marked = string.Concat(list.Select(c => IsSeparator(c) ? ';' : c));
        return marked.Split("; ");
    }

    private string Identify(string constraint) => constraint.Contains(' ') && !constraint.Contains('<') ? constraint : identify(constraint);

    private IEnumerable<string> Clause(Tag tag, string name) =>
        tags.ListOf(tag).Select(clause => clause.Split(" : ")).Where(parts => parts[0] == name).SelectMany(parts => Split(parts[^1]));

    /// <summary>Nullability gives only warnings. To allow a ref struct is to ask less.</summary>
    private IEnumerable<string> Asked(string name)
    {
        string[] clause = [.. Clause(Tag.Constraints, name).Select(each => each.TrimEnd('?'))];
        return clause.Except(["notnull", RefStructs]).Concat(clause.Contains(RefStructs) ? [] : ["not a ref struct"]);
    }

    private HashSet<string> MetBy(string name)
    {
        List<string> met = [.. Asked(name), .. Clause(Tag.ConstraintSupertypes, name)];
        met.AddRange(met.Contains("unmanaged") ? ["struct"] : []);
        met.AddRange(met.Contains("struct") ? ["new()", "System.ValueType"] : []);
        return [.. met.Select(Identify)];
    }
}
