using MetaFFI.Idl.Dotnet.Metadata;

namespace MetaFFI.Idl.Dotnet.Mapping;

internal static class ClassNames
{
    /// <summary>A name for each type, unique among them: the simple one, or where that is shared, with the namespace before it.</summary>
    public static string[] Of(IReadOnlyList<DefinedType> types)
    {
        string[] names = [.. types.Select(SimpleName)];
        var seen = new HashSet<string>(names.Length);
        HashSet<string> shared = [.. names.Where(name => !seen.Add(name))];
        if (shared.Count == 0)
        {
            return names;
        }

        // A type that needs no prefix keeps its name, even where another's prefixed name comes to the same.
        var taken = new UniqueNames();
        foreach (string name in names.Where(name => !shared.Contains(name)))
        {
            taken.TryTake(name);
        }

        int[] clashing = [.. Enumerable.Range(0, names.Length).Where(index => shared.Contains(names[index]))];
        string[] prefixed = taken.TakeAll(Array.ConvertAll(clashing, index =>
            types[index].Outermost.Namespace is { Length: > 0 } prefix ? Identifier.From($"{prefix.Replace('.', '_')}_{names[index]}") : names[index]));
        foreach ((int index, string name) in clashing.Zip(prefixed))
        {
            names[index] = name;
        }

        return names;
    }

    private static string SimpleName(NamedType type)
    {
        string name = Identifier.From(type.Arity == 0 ? type.Name : $"{type.Name}_{type.Arity}");
        return type.Enclosing is null ? name : $"{SimpleName(type.Enclosing)}_{name}";
    }
}
