using System.Collections.Concurrent;
using MetaFFI.Idl.Dotnet.Mapping.Spelling;
using MetaFFI.Idl.Dotnet.Metadata;
using MetaFFI.Idl.Dotnet.Text;
using MetaFFI.Idl.Dotnet.Threading;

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

    /// <summary>The words that are not type names, beside the keywords of C#'s built-in types.</summary>
    private static readonly string[] Connectives = ["of", "and", "end", "array", "ptr", "fnptr", "in", "out", "ref", "to", "T"];

    private static readonly HashSet<string> Keywords =
        new([.. Connectives, .. Enum.GetValues<KnownType>().Select(TypeAlias.Keyword).OfType<string>()], StringComparer.OrdinalIgnoreCase);

    // Hashes stand for the names, of which a large library has tens of megabytes.
    private readonly HashSet<ulong> _ownTypes = [];
    private readonly HashSet<ulong> _ownShortWords;
    private readonly HashSet<ulong> _sharedShortWords;
    private readonly HashSet<ulong> _sharedWords;
    private readonly ConcurrentDictionary<NamedType, string> _spelled = new();

    public TypeWords(DefinedType[] documentTypes, Workers workers)
    {
        ulong[] identities = workers.Map(documentTypes, Identity);
        DefinedType[] types = [.. documentTypes.Where((_, index) => _ownTypes.Add(identities[index]))];
        ulong[] shortWords = workers.Map(types, type => Key(type, Short(type)));
        _ownShortWords = [.. shortWords];
        _sharedShortWords = Hashes.Repeated(shortWords);
        _sharedWords = Hashes.Repeated(workers.Map(types, type => Key(type, Own(type))));
    }

    public string Of(NamedType type) => _spelled.GetOrAdd(type, static (each, self) => self.Spell(each), this);

    private static string NamespaceOf(NamedType type) => type.Outermost.Namespace;

    private static string NameInNamespace(NamedType type) =>
        type.Enclosing is null ? type.Name : $"{NameInNamespace(type.Enclosing)}.{type.Name}";

    private static ulong Identity(NamedType type) =>
        (Hashes.Stable(NamespaceOf(type)) * 31) + Hashes.Stable(NameInNamespace(type)) + (type.TotalArity > 0 ? 1UL : 0);

    /// <summary>A generic type may share its word with a plain one, since its arguments follow.</summary>
    private static ulong Key(NamedType type, string word) => Hashes.StableIgnoringCase(word) + (type.TotalArity > 0 ? 1UL : 0);

    private static string Short(NamedType type) => Squeeze(NameInNamespace(type));

    private static string Qualified(NamedType type) => Squeeze(NamespaceOf(type) + NameInNamespace(type));

    private static string Squeeze(string name)
    {
        string word = Identifier.From(name.Replace('.', '_')).Replace("_", "", StringComparison.Ordinal);
        return word.Length > 0 ? word : "X";
    }

    private string Spell(NamedType type)
    {
        if (!_ownTypes.Contains(Identity(type)))
        {
            return CommonNamespaces.Contains(NamespaceOf(type)) ? ShortUnless(_ownShortWords, type) : Qualified(type);
        }

        string own = Own(type);
        bool needsMark = _sharedWords.Contains(Key(type, own)) || Keywords.Contains(own);
        return needsMark ? own + FlatIdentifier.MarkOf($"{NamespaceOf(type)}.{NameInNamespace(type)}") : own;
    }

    private string Own(NamedType type) => ShortUnless(_sharedShortWords, type);

    private static string ShortUnless(HashSet<ulong> taken, NamedType type)
    {
        string word = Short(type);
        return Keywords.Contains(word) || taken.Contains(Key(type, word)) ? Qualified(type) : word;
    }
}
