using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Loading;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Members;

/// <summary>Reads a type as C# and <c>type_alias</c> spell it. Reflection's <c>Outer+Inner</c> and <c>List`1</c> are taken too.</summary>
internal sealed class TypeNames
{
    private const int MostCharacters = 4096;
    private const int MostDepth = 32;
    private const int MostSegments = 64;

    private readonly string _text;
    private readonly Module? _preferred;
    private int _position;

    private TypeNames(string text, Module? preferred)
    {
        CheckLength(text);
        _text = text;
        _preferred = preferred;
    }

    public static void CheckLength(string text)
    {
        if (text.Length > MostCharacters)
        {
            throw new CallException($"a type's name of {text.Length} characters exceeds the limit of {MostCharacters}");
        }
    }

    /// <exception cref="CallException">It is malformed, or names no public type.</exception>
    public static Type Parse(string text, Module? preferred = null)
    {
        var reader = new TypeNames(text, preferred);
        return reader.AtEnd(reader.ReadType(depth: 1));
    }

    /// <summary>Splits <c>Deserialize&lt;Shop.Cart&gt;</c> into the name and the types.</summary>
    public static (string Name, Type[] TypeArguments) ParseMember(string text, Module? preferred)
    {
        var reader = new TypeNames(text, preferred) { _position = text.IndexOf('<') };
        return reader._position <= 0 ? (text, []) : (text[..reader._position].TrimEnd(), reader.AtEnd(reader.ReadArguments(depth: 1)));
    }

    private Type ReadType(int depth)
    {
        try
        {
            Type type = Take('(') ? ReadTuple(Deeper(depth)) : ReadNamed(depth);
            return ReadSuffixes(type, depth);
        }
        catch (Exception error) when (error is ArgumentException or TypeLoadException or NotSupportedException)
        {
            throw new CallException($"'{_text}' is not a type that can exist: {error.Message}", error);
        }
    }

    /// <summary>C# writes the outermost array's brackets first.</summary>
    private Type ReadSuffixes(Type type, int depth)
    {
        if (Take('?'))
        {
            return ReadSuffixes(type.IsValueType ? typeof(Nullable<>).MakeGenericType(type) : type, Deeper(depth));
        }

        if (!Take('['))
        {
            return type;
        }

        int rank = 1;
        while (Take(','))
        {
            rank++;
        }

        Expect(']');
        Take('?');
        Type element = ReadSuffixes(type, Deeper(depth));
        return rank == 1 ? element.MakeArrayType() : element.MakeArrayType(rank);
    }

    private Type ReadTuple(int depth)
    {
        var items = new List<Type>();
        do
        {
            items.Add(ReadType(depth + (items.Count / 7)));
            ReadWord();
        }
        while (Take(','));
        Expect(')');
        return items.Count > 1 ? TypeFacts.TupleOf([.. items]) : throw Malformed("a second item of the tuple");
    }

    private Type ReadNamed(int depth)
    {
        var segments = new List<string>();
        var arguments = new List<Type>();
        do
        {
            string word = ReadWord();
            word = word == "global" && Take(':') && Take(':') ? ReadWord() : word;
            Type[] own = word.Length > 0 && segments.Count < MostSegments ? ReadArguments(depth) : throw Malformed("a name");
            segments.Add(own.Length == 0 ? word : $"{word}`{own.Length}");
            arguments.AddRange(own);
        }
        while (Take('.') || Take('+'));

        Type type = Find(segments);
        return arguments.Count == 0 ? type : type.MakeGenericType([.. arguments]);
    }

    private Type[] ReadArguments(int depth)
    {
        if (!Take('<'))
        {
            return [];
        }

        var arguments = new List<Type>();
        do
        {
            arguments.Add(ReadType(Deeper(depth)));
        }
        while (Take(','));
        Expect('>');
        return [.. arguments];
    }

    /// <summary>A name does not say where the namespace ends and the enclosing types begin, so each split is tried.</summary>
    private Type Find(List<string> segments)
    {
        string dotted = string.Join('.', segments);
        if (CSharpNames.Keywords.TryGetValue(dotted == "dynamic" ? "object" : dotted, out Type? keyword))
        {
            return keyword;
        }

        string[] spellings = [.. Enumerable.Range(1, segments.Count).Reverse()
            .Select(split => string.Join('+', segments[split..].Prepend(string.Join('.', segments[..split]))))];
        return TypeCatalog.Find(spellings, _preferred) ?? throw Unknown(dotted);
    }

    private static CallException Unknown(string name)
    {
        static string Simple(string full) => full[(full.LastIndexOf('.') + 1)..].Split('`')[0];

        static string AsCSharp(string full) =>
            full.Split('`') is [var plain, var count] && int.TryParse(count, out int arity)
                ? $"{plain}<{new string(',', arity - 1)}>"
                : full;

        IEnumerable<string> nearest = Likeness.Nearest(Simple(name), TypeCatalog.AllNames, Simple).Select(AsCSharp);
        return new CallException(
            $"no public type is named {AsCSharp(name)}. A name needs its namespace; the nearest are: {string.Join(", ", nearest)}");
    }

    private string ReadWord()
    {
        Take('@');
        int start = _position;
        while (_position < _text.Length && (_text[_position] is '_' or '`' or > '\x7F' || char.IsAsciiLetterOrDigit(_text[_position])))
        {
            _position++;
        }

        return _text[start.._position];
    }

    private bool Take(char wanted)
    {
        while (_position < _text.Length && char.IsWhiteSpace(_text[_position]))
        {
            _position++;
        }

        bool isNext = _position < _text.Length && _text[_position] == wanted;
        _position += isNext ? 1 : 0;
        return isNext;
    }

    private void Expect(char wanted)
    {
        if (!Take(wanted))
        {
            throw Malformed($"'{wanted}'");
        }
    }

    private T AtEnd<T>(T result) => _text.AsSpan(_position).IsWhiteSpace() ? result : throw Malformed("its end");

    private static int Deeper(int depth) =>
        depth < MostDepth ? depth + 1 : throw new CallException($"a type's name is nested deeper than the limit of {MostDepth} levels");

    private CallException Malformed(string expected) =>
        new($"'{_text}' is not a type as C# spells one: expected {expected} at position {_position}");
}
