using MetaFFI.Idl.Dotnet.Metadata;
using MetaFFI.Idl.Dotnet.Model;
using MetaFFI.Idl.Dotnet.Support;

namespace MetaFFI.Idl.Dotnet.Mapping.Flat;

/// <summary>
/// The word for a type in a function's name. It has no underscore and no other type has it, and it depends only on
/// which types the document has, never on which are used: so a new overload cannot take the word of an old one.
/// </summary>
internal sealed class TypeWords
{
    /// <summary>No two of these have a type of the same name, so theirs need no namespace. Changing this list renames functions.</summary>
    public static readonly IReadOnlySet<string> CommonNamespaces = new HashSet<string>
    {
        "System", "System.Buffers", "System.Collections", "System.Collections.Generic", "System.Globalization", "System.IO",
        "System.Net", "System.Net.Http", "System.Numerics", "System.Reflection", "System.Text", "System.Text.Json",
        "System.Threading", "System.Threading.Tasks", "System.Xml", "System.Xml.Linq",
    };

    private static readonly HashSet<string> Keywords =
        new([.. OverloadWords.Connectives, .. Enum.GetValues<KnownType>().Select(TypeAlias.Keyword).OfType<string>()], StringComparer.OrdinalIgnoreCase);

    // Hashes stand for the names, of which a large library has tens of megabytes.
    private readonly HashSet<ulong> _ownTypes = [];
    private readonly HashSet<ulong> _ownShortWords;
    private readonly HashSet<ulong> _sharedShortWords;
    private readonly HashSet<ulong> _sharedWords;

    public TypeWords(IEnumerable<OverloadWord> documentTypes)
    {
        ulong[] shortWords = [.. documentTypes.Where(type => _ownTypes.Add(Identity(type))).Select(type => Key(type, Short(type)))];
        _ownShortWords = [.. shortWords];
        _sharedShortWords = Hashes.Repeated(shortWords);
        _sharedWords = Hashes.Repeated(documentTypes.DistinctBy(Identity).Select(type => Key(type, Own(type))).ToArray());
    }

    public string Spell(OverloadWord word)
    {
        if (word.Namespace is null || !_ownTypes.Contains(Identity(word)))
        {
            return word.Namespace is null ? word.Text : Foreign(word);
        }

        string own = Own(word);
        return _sharedWords.Contains(Key(word, own)) || Keywords.Contains(own) ? own + FlatIdentifier.MarkOf($"{word.Namespace}.{word.Text}") : own;
    }

    private static ulong Identity(OverloadWord type) =>
        (Hashes.Stable(type.Namespace ?? "") * 31) + Hashes.Stable(type.Text) + (type.IsGeneric ? 1UL : 0);

    /// <summary>A generic type may share its word with a plain one, since its arguments follow.</summary>
    private static ulong Key(OverloadWord type, string word) => Hashes.Stable(word.ToUpperInvariant()) + (type.IsGeneric ? 1UL : 0);

    private static string Short(OverloadWord type) => Squeeze(type.Text);

    private static string Qualified(OverloadWord type) => Squeeze(type.Namespace + type.Text);

    private static string Squeeze(string name) =>
        Identifier.From(name.Replace('.', '_')).Replace("_", "", StringComparison.Ordinal) is { Length: > 0 } word ? word : "X";

    private string Own(OverloadWord type) =>
        Short(type) is var word && !Keywords.Contains(word) && !_sharedShortWords.Contains(Key(type, word)) ? word : Qualified(type);

    private string Foreign(OverloadWord type) =>
        CommonNamespaces.Contains(type.Namespace ?? "") && Short(type) is var word && !Keywords.Contains(word) && !_ownShortWords.Contains(Key(type, word))
            ? word
            : Qualified(type);
}
