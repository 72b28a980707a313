using MetaFFI.Idl.Dotnet.Metadata;
using MetaFFI.Idl.Dotnet.Text;
using MetaFFI.Idl.Dotnet.Threading;

namespace MetaFFI.Idl.Dotnet.Mapping.Spelling;

/// <summary>
/// A name for each type, unique among them: the simple one, or where that is shared, with the namespace before it.
/// It keeps hashes and spells a name when asked, since a large library's names run to tens of megabytes.
/// </summary>
internal sealed class ClassNames
{
    private readonly HashSet<ulong> _shared;
    private readonly Dictionary<DefinedType, string> _numbered = [];

    public ClassNames(IReadOnlyList<DefinedType> types, Workers workers)
    {
        ulong[] hashes = workers.Map(types, type => Hashes.Stable(SimpleName(type)));
        _shared = Hashes.Repeated(hashes);
        if (_shared.Count == 0)
        {
            return;
        }

        hashes = workers.Map(types, type => Hashes.Stable(Of(type)));
        HashSet<ulong> stillShared = Hashes.Repeated(hashes);
        HashSet<ulong> taken = stillShared.Count == 0 ? [] : [.. hashes];

        // Of those that still clash the first keeps the name, and one that needed no prefix comes first.
        foreach (IGrouping<string, DefinedType> clash in types.Where((_, index) => stillShared.Contains(hashes[index])).GroupBy(Of))
        {
            int number = 1;
            foreach (DefinedType type in clash.OrderBy(type => SimpleName(type) != clash.Key).Skip(1))
            {
                while (!taken.Add(Hashes.Stable($"{clash.Key}_{++number}")))
                {
                }

                _numbered[type] = $"{clash.Key}_{number}";
            }
        }
    }

    public string Of(DefinedType type)
    {
        string name = SimpleName(type);
        return _numbered.GetValueOrDefault(type)
            ?? (type.Outermost.Namespace is { Length: > 0 } prefix && _shared.Contains(Hashes.Stable(name))
            ? Identifier.From($"{prefix.Replace('.', '_')}_{name}")
            : name);
    }

    private static string SimpleName(NamedType type)
    {
        string name = Identifier.From(type.Arity == 0 ? type.Name : $"{type.Name}_{type.Arity}");
        return type.Enclosing is null ? name : $"{SimpleName(type.Enclosing)}_{name}";
    }
}
