using MetaFFI.Idl.Dotnet.Metadata;
using MetaFFI.Idl.Dotnet.Model;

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

    private readonly Dictionary<OverloadWord, string> _own = [];
    private readonly HashSet<string> _ownKeys = new(StringComparer.OrdinalIgnoreCase);

    public TypeWords(IEnumerable<OverloadWord> documentTypes)
    {
        OverloadWord[] types = [.. documentTypes.Distinct()];
        ILookup<string, OverloadWord> byShortWord = types.ToLookup(type => Key(type, Short(type)), StringComparer.OrdinalIgnoreCase);
        _ownKeys.UnionWith(byShortWord.Select(group => group.Key));
        (OverloadWord Type, string Word)[] wanted = Array.ConvertAll(types, type =>
            (type, byShortWord[Key(type, Short(type))].Skip(1).Any() || Keywords.Contains(Short(type)) ? Qualified(type) : Short(type)));
        foreach (IGrouping<string, (OverloadWord Type, string Word)> group in wanted.GroupBy(each => Key(each.Type, each.Word), StringComparer.OrdinalIgnoreCase))
        {
            foreach ((OverloadWord type, string word) in group)
            {
                bool isClear = !group.Skip(1).Any() && !Keywords.Contains(word);
                _own[type] = isClear ? word : word + FlatIdentifier.MarkOf($"{type.Namespace}.{type.Text}");
            }
        }
    }

    public string Spell(OverloadWord word) => word.Namespace is null ? word.Text : _own.GetValueOrDefault(word) ?? Foreign(word);

    private static string Key(OverloadWord type, string word) => type.IsGeneric ? word + "`" : word;

    private static string Short(OverloadWord type) => Squeeze(type.Text);

    private static string Qualified(OverloadWord type) => Squeeze(type.Namespace + type.Text);

    private static string Squeeze(string name) => Identifier.From(name).Replace("_", "", StringComparison.Ordinal) is { Length: > 0 } word ? word : "X";

    private string Foreign(OverloadWord type) =>
        CommonNamespaces.Contains(type.Namespace ?? "") && Short(type) is var word && !Keywords.Contains(word) && !_ownKeys.Contains(Key(type, word))
            ? word
            : Qualified(type);
}
