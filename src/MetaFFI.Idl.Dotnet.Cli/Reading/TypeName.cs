using System.Buffers;
using System.Text;
using MetaFFI.Idl.Dotnet.Bounds;

namespace MetaFFI.Idl.Dotnet.Cli.Reading;

/// <summary>
/// A parsed <c>type_alias</c>. A class is named as in its documentation ID, with the arguments of all its levels. Any other
/// name is a keyword, a type parameter, or a suffix such as <c>[]</c> whose one argument is what stands before it.
/// </summary>
internal sealed record TypeName(string Name, TypeName[] Arguments)
{
    public const string Nullable = "?";
    public const string Tuple = "System.ValueTuple`";

    public static readonly TypeName Object = new("object", []);

    private static readonly SearchValues<char> Punctuation = SearchValues.Create("<([?*:");

    public bool IsArray => Name.StartsWith('[');

    /// <summary>With a <c>?</c> after it.</summary>
    public TypeName WithMark => Name == Nullable ? this : new TypeName(Nullable, [this]);

    public TypeName WithoutMark => Name == Nullable ? Arguments[0].WithoutMark : this;

    public static TypeName Parse(string alias) =>
        alias.AsSpan().ContainsAny(Punctuation) ? new Parser(alias).ReadType(0) : new TypeName(alias, []);

    /// <summary>Replaces each type parameter that is among <paramref name="names"/>.</summary>
    public TypeName Substitute(string[] names, TypeName[] values)
    {
        if (Arguments.Length > 0)
        {
            return names.Length == 0 ? this : this with { Arguments = Array.ConvertAll(Arguments, each => each.Substitute(names, values)) };
        }

        int index = Array.IndexOf(names, Name);
        return index >= 0 && index < values.Length ? values[index] : this;
    }

    /// <summary>A collection with no type arguments holds objects.</summary>
    public TypeName ArgumentAt(int index) => Arguments.ElementAtOrDefault(index) ?? Object;

    public bool IsSameAs(TypeName other) => ToString() == other.ToString();

    public bool Mentions(string name) => Name == name || Array.Exists(Arguments, each => each.Mentions(name));

    /// <summary>The same for two spellings of one type, whatever their tuples' names and their <c>dynamic</c>.</summary>
    public override string ToString() =>
        Arguments.Length > 0 ? $"{Name}<{string.Join<TypeName>(',', Arguments)}>" : Name == "dynamic" ? Object.Name : Name;

    /// <summary>Saved IDL may hold anything, so what it cannot read is a name that means nothing.</summary>
    private sealed class Parser(string text)
    {
        private int _at;

        public TypeName ReadType(int depth)
        {
            _ = Take("global::");
            if (depth > Limits.SignatureDepth || text.AsSpan(_at).StartsWith("delegate*"))
            {
                return new TypeName(ReadOpaque(), []);
            }

            TypeName type = Take("(") ? TupleOf(ReadList(depth)) : ReadNamed(depth);
            while (_at < text.Length && text[_at] is '?' or '*' or '[' && ++depth <= Limits.SignatureDepth)
            {
                int end = text[_at] == '[' ? Math.Max(_at, text.IndexOf(']', _at)) + 1 : _at + 1;
                type = new TypeName(text[_at..end], [type]);
                _at = end;
            }

            return type;
        }

        private static TypeName TupleOf(List<TypeName> items) => new($"{Tuple}{items.Count}", [.. items]);

        private TypeName ReadNamed(int depth)
        {
            var name = new StringBuilder(ReadUntil("<>()[]?*, "));
            List<TypeName> arguments = [];
            while (Take("<"))
            {
                List<TypeName> level = ReadList(depth);
                arguments.AddRange(level);
                name.Append('`').Append(level.Count).Append(ReadUntil("<>()[]?*, "));
            }

            return new TypeName(name.ToString(), [.. arguments]);
        }

        private List<TypeName> ReadList(int depth)
        {
            List<TypeName> items = [];
            do
            {
                items.Add(ReadType(depth + 1));
                _ = ReadUntil(",>)"); // the name of a tuple's element
            }
            while (Take(", "));
            _at = Math.Min(_at + 1, text.Length);
            return items;
        }

        private string ReadOpaque()
        {
            int start = _at;
            for (int open = 0; _at < text.Length && (open > 0 || text[_at] is not (',' or '>' or ')')); _at++)
            {
                open += text[_at] switch { '<' or '(' or '[' => 1, '>' or ')' or ']' => -1, _ => 0 };
            }

            return text[start.._at];
        }

        private string ReadUntil(string ends)
        {
            int start = _at;
            _at = text.AsSpan(start).IndexOfAny(ends) is var length and >= 0 ? start + length : text.Length;
            return text[start.._at];
        }

        private bool Take(string expected)
        {
            bool isThere = text.AsSpan(_at).StartsWith(expected);
            _at += isThere ? expected.Length : 0;
            return isThere;
        }
    }
}
