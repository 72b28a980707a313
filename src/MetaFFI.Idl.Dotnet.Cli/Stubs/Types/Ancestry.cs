using MetaFFI.Idl.Dotnet.Cli.Reading;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Cli.Stubs;

/// <summary>A supertype, with its type arguments in terms of the type that has it.</summary>
internal sealed record Ancestor(StubType Type, TypeName SeenAs);

/// <summary>The bases that a Python class names, and the order in which Python looks in all its ancestors.</summary>
internal sealed record Ancestry(Ancestor[] Bases, Ancestor[] Order, bool HasUnknownBase = false, bool HasConflict = false)
{
    public static readonly Ancestry None = new([], []);

    public static Ancestry Of(StubType type)
    {
        if (type.Key == WellKnown.Object || type.Is(ClassKinds.Enum))
        {
            return None;
        }

        Ancestor? Find(TypeName name) => type.Catalog.Find(name.Name) is { } found && found != type ? new Ancestor(found, name) : null;
        Ancestor? Declared(string alias) => Find(type.Parse(alias));
        string? baseName = type.Tags[Tag.BaseType] ?? (type.Is(ClassKinds.Delegate) ? "System.MulticastDelegate" : null);
        Ancestor? baseClass = baseName is null ? null : Declared(baseName);
        string[] ofArrays = type.Key == WellKnown.Array ? [WellKnown.Generic + "IList<T>", WellKnown.Generic + "IReadOnlyList<T>"] : [];
        IEnumerable<Ancestor> interfaces = type.Tags.ListOf(Tag.Interfaces).Concat(ofArrays).Select(Declared).OfType<Ancestor>()
            .OrderBy(each => each.Type.TypeParameters.Length == 0)
            .ThenByDescending(each => each.Type.Key == "System.Linq.IQueryable`1")
            .ThenByDescending(each => each.Type.Ancestry.Order.Length);
        Ancestor? root = Find(new TypeName(WellKnown.Object, []));
        Ancestor[] declared = [.. interfaces.Prepend(baseClass).Append(root).OfType<Ancestor>()];
        return Linearize(WithoutImplied(declared)) with { HasUnknownBase = baseName is not null && baseClass is null };
    }

    public bool Has(string key) => Array.Exists(Order, each => each.Type.Key == key);

    private static List<Ancestor> WithoutImplied(Ancestor[] declared)
    {
        HashSet<StubType> implied = [.. declared.SelectMany(each => each.Type.Ancestry.Order).Select(each => each.Type)];
        return [.. declared.Where(each => implied.Add(each.Type))];
    }

    private static Ancestor[] LineOf(Ancestor first) =>
        [first, .. first.Type.Ancestry.Order.Select(each => each with { SeenAs = first.Type.On(first.SeenAs, each.SeenAs) })];

    /// <summary>.NET allows orders that Python does not, and there the last bases are given up.</summary>
    private static Ancestry Linearize(List<Ancestor> bases)
    {
        Ancestor[][] lines = [.. bases.Select(LineOf)];
        if (lines.Length <= 1)
        {
            return new Ancestry([.. bases], lines.FirstOrDefault([]));
        }

        var spellings = lines.SelectMany(line => line).GroupBy(each => each.Type, each => each.SeenAs.ToString());
        bool hasConflict = spellings.Any(ofOne => ofOne.Distinct().Count() > 1);
        return Merge([.. lines, [.. bases]]) is { } order
            ? new Ancestry([.. bases], order, HasConflict: hasConflict)
            : Linearize(bases[..^1]);
    }

    /// <summary>The C3 merge: it takes the first head that stands in no other line's tail.</summary>
    private static Ancestor[]? Merge(Ancestor[][] lines)
    {
        Queue<Ancestor>[] left = Array.ConvertAll(lines, line => new Queue<Ancestor>(line));
        var order = new List<Ancestor>();
        bool IsInATail(Ancestor head) => left.Any(line => line.Skip(1).Any(each => each.Type == head.Type));
        while (left.Select(line => line.FirstOrDefault()).FirstOrDefault(head => head is not null && !IsInATail(head)) is { } next)
        {
            order.Add(next);
            Array.ForEach(left, line => _ = line.FirstOrDefault()?.Type == next.Type ? line.Dequeue() : null);
        }

        return Array.TrueForAll(left, line => line.Count == 0) ? [.. order] : null;
    }
}
