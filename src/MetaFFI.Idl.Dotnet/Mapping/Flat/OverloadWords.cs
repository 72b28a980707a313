using MetaFFI.Idl.Dotnet.Mapping.Spelling;
using MetaFFI.Idl.Dotnet.Metadata;
using MetaFFI.Idl.Dotnet.Text;

namespace MetaFFI.Idl.Dotnet.Mapping.Flat;

/// <summary>Spells <c>Class_Member_types</c>, reading the parameters aloud: <c>string_out_Dictionary_of_string_and_int_array</c>.</summary>
internal ref struct OverloadWords
{
    /// <summary>A name this long is cut and marked anyway.</summary>
    private const int MostCharactersSpelled = 2000;

    private readonly TypeWords _words;
    private TextBuilder _text;

    public OverloadWords(Span<char> buffer, TypeWords words, string className, string member)
    {
        _words = words;
        _text = new TextBuilder(buffer);
        _text.Append(className);
        _text.Append('_');
        _text.Append(member);
    }

    /// <summary>Two lists of types never have the same words.</summary>
    public void AddTypes(in CallShape shape)
    {
        TypeSig[] parameters = shape.Signature.Parameters;
        for (int i = 0; i < parameters.Length; i++)
        {
            if (shape.PassingAt(i) is var passing and not Passing.ByValue)
            {
                Add(Passings.KeywordOf(passing));
            }

            Add(parameters[i].Referent, isFollowed: false);
        }

        if (shape.IsConversion)
        {
            Add("to");
            Add(shape.Signature.ReturnType, isFollowed: false);
        }
    }

    public override readonly string ToString() => _text.ToString();

    private void Add(string word)
    {
        if (_text.Text.Length <= MostCharactersSpelled)
        {
            _text.Append('_');
            _text.Append(word);
        }
    }

    /// <summary>With <paramref name="isFollowed"/>, what comes next could be taken for part of this type's last argument.</summary>
    private void Add(TypeSig type, bool isFollowed)
    {
        switch (type.Unmodified)
        {
            case NamedSig named:
                Add(TypeAlias.Keyword(named.Known) ?? _words.Of(named.Type));
                AddArguments(named.Arguments, isFollowed);
                break;
            case FunctionPointerSig pointer:
                Add("fnptr");
                AddArguments([.. pointer.Method.Parameters, pointer.Method.ReturnType], isFollowed);
                break;
            case WrapperSig wrapper:
                Add(wrapper.Element, isFollowed: true);
                Add(wrapper switch
                {
                    ArraySig { IsVector: true } => "array",
                    ArraySig array => $"array{array.Rank}d",
                    PointerSig => "ptr",
                    _ => "ref",
                });
                break;
            default:
                Add("T");
                break;
        }
    }

    private void AddArguments(TypeSig[] arguments, bool isFollowed)
    {
        for (int i = 0; i < arguments.Length; i++)
        {
            Add(i == 0 ? "of" : "and");
            Add(arguments[i], isFollowed || i < arguments.Length - 1);
        }

        if (isFollowed && arguments.Length > 0)
        {
            Add("end");
        }
    }
}
