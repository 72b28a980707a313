using System.Text;
using MetaFFI.Idl.Dotnet.Bounds;

namespace MetaFFI.Idl.Dotnet.Documentation;

/// <summary>
/// An <c>inheritdoc</c>. One that <paramref name="IsInline"/> stands in a part's text; any other stands for the missing parts.
/// </summary>
internal sealed record Inheritance(string? Cref, string? Path, bool IsInline);

/// <summary>One entity's documentation as plain text. A missing part is empty.</summary>
internal sealed record DocComment(
    string Summary, string Remarks, string Returns, string Value, IReadOnlyDictionary<string, string> Parameters)
{
    public static readonly IReadOnlyDictionary<string, string> NoParameters = new Dictionary<string, string>();
    public static readonly DocComment Empty = new("", "", "", "", NoParameters);

    /// <summary>Those that are still to be followed, each once.</summary>
    public IReadOnlyList<Inheritance> Inheritances { get; init; } = [];

    public string Text => Summary.Length == 0 || Remarks.Length == 0 ? Summary + Remarks : $"{Summary}\n\n{Remarks}";

    /// <summary>For a method's result. People write <c>returns</c> and <c>value</c> for each other.</summary>
    public string OfResult => Returns.Length > 0 ? Returns : Value;

    /// <summary>For the value of a field or property.</summary>
    public string OfValue => Value.Length > 0 ? Value : Returns;

    public bool SaysAnything => Summary.Length + Remarks.Length + Returns.Length + Value.Length + Parameters.Count > 0;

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
            Merge(comment => comment.Summary),
            Merge(comment => comment.Remarks),
            Merge(comment => comment.Returns),
            Merge(comment => comment.Value),
            names.ToDictionary(name => name, name => Merge(comment => comment.OfParameter(name))));

        string Merge(Func<DocComment, string> part)
        {
            IEnumerable<string> forMissing = sources.Where((_, index) => !Inheritances[index].IsInline).Select(part);
            string own = part(this);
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
