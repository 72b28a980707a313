using MetaFFI.Idl.Dotnet.Model;
using MetaFFI.Idl.Dotnet.Support;

namespace MetaFFI.Idl.Dotnet.Mapping.Flat;

/// <summary>
/// Names functions and globals <c>Class_Member_types</c>. The types are there even with no overload, so that a later
/// overload renames nothing. Where names still clash, each gets a mark made from its own entity path.
/// </summary>
internal sealed class FlatNames
{
    /// <summary>A name this long is cut and marked anyway.</summary>
    private const int MostCharactersSpelled = 2000;

    private readonly TypeWords _words;
    private readonly HashSet<ulong> _contested;

    public FlatNames(TypeWords words, IEnumerable<ulong> allClaims)
    {
        _words = words;
        _contested = Hashes.Repeated(allClaims.ToArray());
    }

    /// <summary>Hashes of the names that the item wants, ignoring case: a large library's names would not fit in memory.</summary>
    public ulong[] ClaimsOf(FlatItem item) => ClaimsOf(item, Wanted(item));

    public string Of(FlatItem item)
    {
        string wanted = Wanted(item);
        return ClaimsOf(item, wanted).Any(_contested.Contains) || FlatIdentifier.NeedsMark(wanted) ? FlatIdentifier.Marked(wanted, IdentityOf(item)) : wanted;
    }

    /// <summary>A global also takes the names of the accessors that Python and Java make for it.</summary>
    private static ulong[] ClaimsOf(FlatItem item, string name) =>
        Array.ConvertAll(item.Global is null ? [name] : new[] { name, "get_" + name, "set_" + name, "get" + name, "set" + name }, Hash);

    private static ulong Hash(string name) => Hashes.Stable(name.ToUpperInvariant());

    private static string IdentityOf(FlatItem item)
    {
        EntityPath path = item.Callables.First().Path;
        string kind = item.Global is null ? path.Kind.ToString() : "";
        return string.Join(',', item.Class, item.Member, path.Class, path.Member, path.Signature, kind, item.Function?.Tags[Tag.InheritedFrom]);
    }

    private string Wanted(FlatItem item)
    {
        var name = new TextBuilder(stackalloc char[TextBuilder.StackSize]);
        name.Append(item.Class);
        name.Append('_');
        name.Append(item.Member);
        foreach (OverloadWord word in item.Function?.Overload?.Words() ?? [])
        {
            if (name.Text.Length > MostCharactersSpelled)
            {
                break;
            }

            name.Append('_');
            name.Append(_words.Spell(word));
        }

        return FlatIdentifier.OfEntity(name.ToString());
    }
}
