using System.Text;
using MetaFFI.Idl.Dotnet.Bounds;

namespace MetaFFI.Idl.Dotnet.Documentation;

/// <summary>
/// An <c>inheritdoc</c>. One that <paramref name="IsInline"/> stands in a part's text; any other stands for the missing parts.
/// </summary>
internal sealed record Inheritance(string? Cref, string? Path, bool IsInline);

/// <summary>What is said of a type parameter, or of an exception.</summary>
internal sealed record NamedText(string Name, string Text);

/// <summary>One entity's documentation as plain text. A missing part is empty.</summary>
internal sealed record DocComment(
    string Summary, string Remarks, string Returns, string Value, IReadOnlyDictionary<string, string> Parameters)
{
    public static readonly IReadOnlyDictionary<string, string> NoParameters = new Dictionary<string, string>();
    public static readonly DocComment Empty = new("", "", "", "", NoParameters);

    /// <summary>Those that are still to be followed, each once.</summary>
    public IReadOnlyList<Inheritance> Inheritances { get; init; } = [];

    /// <summary>Text outside any part, which follows the inherited summary.</summary>
    public string Addition { get; init; } = "";

    public string Example { get; init; } = "";

    public IReadOnlyList<NamedText> TypeParameters { get; init; } = [];

    public IReadOnlyList<NamedText> Exceptions { get; init; } = [];

    public string Text => Summary.Length == 0 || Remarks.Length == 0 ? Summary + Remarks : $"{Summary}\n\n{Remarks}";

    /// <summary>For a method's result. People write <c>returns</c> and <c>value</c> for each other.</summary>
    public string OfResult => Returns.Length > 0 ? Returns : Value;

    /// <summary>For the value of a field or property.</summary>
    public string OfValue => Value.Length > 0 ? Value : Returns;

    public bool SaysAnything => Summary.Length + Remarks.Length + Returns.Length + Value.Length + Parameters.Count > 0
        || Example.Length + TypeParameters.Count + Exceptions.Count > 0;

    /// <summary>Stands in a part's text for one of its <see cref="Inheritances"/>. No XML can hold a NUL.</summary>
    public static string MarkOf(int inheritance) => $"\0{inheritance}\0";

    public string OfParameter(string? name) => name is not null && Parameters.TryGetValue(name, out string? text) ? text : "";

    /// <summary>Fills in what it inherits, given the source of each of its <see cref="Inheritances"/>.</summary>
    /// <exception cref="LimitExceededException">Text that is copied at each step of a chain has grown too long.</exception>
    public DocComment Inheriting(DocComment[] sources)
    {
        long length = 0;
        IEnumerable<string> names = Parameters.Keys.Union(sources.SelectMany(source => source.Parameters.Keys));
        return new DocComment(
            $"{Merge(comment => comment.Summary)}\n\n{Addition}".Trim(),
            Merge(comment => comment.Remarks),
            Merge(comment => comment.Returns),
            Merge(comment => comment.Value),
            names.ToDictionary(name => name, name => Merge(comment => comment.OfParameter(name))))
        {
            Example = Merge(comment => comment.Example),
            TypeParameters = MergeNamed(comment => comment.TypeParameters),
            Exceptions = MergeNamed(comment => comment.Exceptions),
        };

        // Several may have one name, as where an exception has several causes.
        NamedText[] MergeNamed(Func<DocComment, IReadOnlyList<NamedText>> parts)
        {
            NamedText Filled(NamedText part) => part with { Text = MergeInto(part.Text, source => TextOf(source, part)) };
            IEnumerable<NamedText> own = parts(this).Select(Filled);
            HashSet<string> ownNames = [.. parts(this).Select(each => each.Name)];
            IEnumerable<NamedText> inherited = sources.Where((_, index) => !Inheritances[index].IsInline).SelectMany(parts);
            return [.. own, .. inherited.Where(each => !ownNames.Contains(each.Name)).Distinct()];

            string TextOf(DocComment source, NamedText part) => parts(source).FirstOrDefault(each => each.Name == part.Name)?.Text ?? "";
        }

        string Merge(Func<DocComment, string> part) => MergeInto(part(this), part);

        string MergeInto(string own, Func<DocComment, string> part)
        {
            IEnumerable<string> forMissing = sources.Where((_, index) => !Inheritances[index].IsInline).Select(part);
            var merged = new StringBuilder();
            foreach (string piece in own.Length > 0 ? Pieces(own, sources, part) : forMissing.Where(text => text.Length > 0).Take(1))
            {
                length += piece.Length;
                merged.Append(length <= Limits.CommentCharacters
                    ? piece
                    : throw LimitExceededException.For("its length", Limits.CommentCharacters, "characters"));
            }

            return merged.ToString().Trim();
        }
    }

    /// <summary>Text and marks take turns. A path takes all that it selected, and no path the part of the same name.</summary>
    private IEnumerable<string> Pieces(string marked, DocComment[] sources, Func<DocComment, string> part)
    {
        foreach ((int place, string piece) in marked.Split('\0').Index())
        {
            int index = place % 2 == 0 ? -1 : int.Parse(piece, provider: null);
            yield return index < 0 ? piece : Inheritances[index].Path is null ? part(sources[index]) : sources[index].AllText();
        }
    }

    private string AllText() =>
        string.Join("\n\n", Parameters.Values.Prepend(Text).Append(Returns).Append(Value).Where(text => text.Length > 0));
}
