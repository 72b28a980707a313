using MetaFFI.Idl.Dotnet.Text;

namespace MetaFFI.Idl.Dotnet.Metadata;

/// <summary>Spells signatures in the notation of documentation IDs.</summary>
internal ref struct SignatureText
{
    private readonly bool _isLong;
    private TextBuilder _text;

    private SignatureText(Span<char> buffer, bool isLong)
    {
        _text = new TextBuilder(buffer);
        _isLong = isLong;
    }

    private bool IsFSharp { get; init; }

    /// <summary>As in a documentation ID, where modifiers and function pointers leave no trace, nor does an empty list.</summary>
    public static string Short(MethodSig method, bool withReturnType)
    {
        if (method is { Arity: 0, Parameters.Length: 0, HasArgumentList: false })
        {
            return "";
        }

        var speller = new SignatureText(stackalloc char[TextBuilder.StackSize], isLong: false);
        speller.Append(method, withReturnType);
        return speller._text.ToString();
    }

    /// <summary>F# leaves one dimension out of an array, and gives a nested type the arguments of those around it.</summary>
    public static string FSharp(MethodSig method)
    {
        var speller = new SignatureText(stackalloc char[TextBuilder.StackSize], isLong: false) { IsFSharp = true };
        speller.Append(method, withReturnType: false);
        return speller._text.ToString();
    }

    /// <summary>With all that can tell two methods apart: the return type, modifiers and function pointers.</summary>
    public static string Long(MethodSig method)
    {
        var speller = new SignatureText(stackalloc char[TextBuilder.StackSize], isLong: true);
        speller.Append(method, withReturnType: true);
        return speller._text.ToString();
    }

    public static string Long(TypeSig type)
    {
        var speller = new SignatureText(stackalloc char[TextBuilder.StackSize], isLong: true);
        speller.Append(type);
        return speller._text.ToString();
    }

    private void Append(MethodSig method, bool withReturnType)
    {
        if (method.Arity > 0)
        {
            _text.Append("``");
            _text.AppendNumber(method.Arity);
        }

        if (_isLong || method.Parameters.Length > 0 || method.HasArgumentList)
        {
            _text.Append('(');
            AppendList(method.Parameters);
            if (method.HasArgumentList)
            {
                _text.Append(method.Parameters.Length > 0 ? "," : "");
                _text.Append(_isLong ? "..." : "");
            }

            _text.Append(')');
        }

        if (withReturnType)
        {
            _text.Append('~');
            Append(method.ReturnType);
        }
    }

    private void AppendList(ReadOnlySpan<TypeSig> types)
    {
        for (int i = 0; i < types.Length; i++)
        {
            _text.Append(i == 0 ? "" : ",");
            Append(types[i]);
        }
    }

    private void Append(TypeSig type)
    {
        switch (type)
        {
            case NamedSig { Arguments.Length: 0 } named:
                named.Type.WriteDottedName(_text.Extend(named.Type.DottedLength));
                break;
            case NamedSig generic when IsFSharp:
                _text.Append(generic.Type.DottedName + "{");
                AppendList(generic.Arguments);
                _text.Append('}');
                break;
            case NamedSig generic:
                AppendGeneric(generic, generic.Type);
                break;
            case TypeParameterSig parameter:
                _text.Append(parameter.OfMethod ? "``" : "`");
                _text.AppendNumber(parameter.Index);
                break;
            case WrapperSig wrapper:
                Append(wrapper.Element);
                AppendMark(wrapper);
                break;
            case FunctionPointerSig pointer when _isLong:
                _text.Append("delegate*");
                _text.Append(pointer.Convention);
                Append(pointer.Method, withReturnType: false);
                _text.Append('{');
                Append(pointer.Method.ReturnType);
                _text.Append('}');
                break;
        }
    }

    private void AppendMark(WrapperSig wrapper)
    {
        switch (wrapper)
        {
            case ArraySig { IsVector: true }:
                _text.Append("[]");
                break;
            case ArraySig array:
                _text.Append($"[{string.Join(IsFSharp ? ", " : ",", Enumerable.Repeat("0:", array.Rank - (IsFSharp ? 1 : 0)))}]");
                break;
            case PointerSig:
                _text.Append('*');
                break;
            case ByRefSig:
                _text.Append('@');
                break;
            case ModifiedSig modified when _isLong:
                _text.Append(modified.IsRequired ? '|' : '!');
                Append(modified.Modifier);
                break;
        }
    }

    private void AppendGeneric(NamedSig generic, NamedType level)
    {
        if (level.Enclosing is { TotalArity: > 0 } enclosing)
        {
            AppendGeneric(generic, enclosing);
            _text.Append('.');
            _text.Append(level.Name);
        }
        else
        {
            level.WriteDottedName(_text.Extend(level.DottedLength));
        }

        if (generic.ArgumentsOf(level) is { Length: > 0 } arguments)
        {
            _text.Append('{');
            AppendList(arguments);
            _text.Append('}');
        }
    }
}
