using MetaFFI.Idl.Dotnet.Metadata;
using MetaFFI.Idl.Dotnet.Text;

namespace MetaFFI.Idl.Dotnet.Mapping.Spelling;

/// <summary>The names of the type parameters that are in scope.</summary>
internal readonly record struct GenericScope(string[] OfType, string[] OfMethod)
{
    public string NameOf(TypeParameterSig parameter) =>
        (parameter.OfMethod ? OfMethod : OfType).ElementAtOrDefault(parameter.Index)
            ?? $"{(parameter.OfMethod ? "M" : "T")}{parameter.Index}";
}

/// <summary>Spells a type as C# does. Generators put it into string literals unescaped, so its names are made identifiers.</summary>
internal ref struct TypeAlias
{
    private readonly GenericScope _scope;
    private TextBuilder _text;

    private TypeAlias(Span<char> buffer, GenericScope scope)
    {
        _text = new TextBuilder(buffer);
        _scope = scope;
    }

    public static string Of(TypeSig type, GenericScope scope)
    {
        if (type is NamedSig { Arguments.Length: 0 } named)
        {
            return NameOf(named);
        }

        var speller = new TypeAlias(stackalloc char[TextBuilder.StackSize], scope);
        speller.Append(type);
        return speller._text.ToString();
    }

    /// <summary>With angle brackets, even for a tuple or a nullable.</summary>
    public static string OfGeneric(NamedSig generic, GenericScope scope)
    {
        var speller = new TypeAlias(stackalloc char[TextBuilder.StackSize], scope);
        speller.AppendGeneric(generic, generic.Type);
        return speller._text.ToString();
    }

    public static string? Keyword(KnownType type) => type switch
    {
        KnownType.Void => "void",
        KnownType.Boolean => "bool",
        KnownType.Char => "char",
        KnownType.SByte => "sbyte",
        KnownType.Byte => "byte",
        KnownType.Int16 => "short",
        KnownType.UInt16 => "ushort",
        KnownType.Int32 => "int",
        KnownType.UInt32 => "uint",
        KnownType.Int64 => "long",
        KnownType.UInt64 => "ulong",
        KnownType.Single => "float",
        KnownType.Double => "double",
        KnownType.Decimal => "decimal",
        KnownType.String => "string",
        KnownType.Object => "object",
        KnownType.IntPtr => "nint",
        KnownType.UIntPtr => "nuint",
        _ => null,
    };

    private static string NameOf(NamedSig named) => named.IsDynamic ? "dynamic" : Keyword(named.Known) ?? SafeName(named.Type);

    private static string SafeName(NamedType type)
    {
        string name = type.DottedName;
        if (!type.IsSourceName)
        {
            string safe = Identifier.Dotted(name);
            (type.IsSourceName, name) = (safe == name, safe);
        }

        return name;
    }

    private void Append(TypeSig type)
    {
        switch (type.Unmodified)
        {
            case NamedSig { Arguments.Length: 0 } named:
                _text.Append(NameOf(named));
                break;
            case NamedSig { Known: KnownType.Nullable, Arguments: [var value] }:
                Append(value);
                _text.Append('?');
                break;
            case NamedSig tuple when tuple.TupleElements() is { Length: > 1 } elements:
                AppendList('(', elements, ')', tuple.TupleNames);
                break;
            case NamedSig generic:
                AppendGeneric(generic, generic.Type);
                break;
            case TypeParameterSig parameter:
                _text.Append(_scope.NameOf(parameter));
                break;
            case ArraySig array:
                AppendArray(array);
                break;
            case NullableSig marked:
                Append(marked.Element);
                _text.Append('?');
                break;
            case PointerSig pointer:
                Append(pointer.Element);
                _text.Append('*');
                break;
            case ByRefSig byRef:
                _text.Append(RefKeyword(type));
                Append(byRef.Element);
                break;
            case FunctionPointerSig pointer:
                _text.Append(pointer.Convention.Length == 0 ? "delegate*" : "delegate* " + pointer.Convention);
                AppendList('<', [.. pointer.Method.Parameters, pointer.Method.ReturnType], '>');
                break;
        }
    }

    /// <summary>In a function pointer there are no parameter rows, so <c>in</c> and <c>out</c> are modifiers.</summary>
    private static string RefKeyword(TypeSig type) => ((type as ModifiedSig)?.Modifier as NamedSig)?.Type.DottedName switch
    {
        "System.Runtime.InteropServices.InAttribute" => "in ",
        "System.Runtime.InteropServices.OutAttribute" => "out ",
        _ => "ref ",
    };

    /// <summary>C# writes the outermost array's brackets first.</summary>
    private void AppendArray(ArraySig outermost)
    {
        TypeSig element = outermost;
        while (element is ArraySig inner)
        {
            element = inner.Element.Unmodified;
        }

        Append(element);
        for (TypeSig level = outermost; level is ArraySig array; level = array.Element.Unmodified)
        {
            _text.Append(array.IsVector ? "[]" : array.Rank == 1 ? "[*]" : $"[{new string(',', array.Rank - 1)}]");
        }
    }

    private void AppendGeneric(NamedSig generic, NamedType level)
    {
        if (level.Enclosing is { TotalArity: > 0 } enclosing)
        {
            AppendGeneric(generic, enclosing);
            _text.Append('.');
            _text.Append(Identifier.From(level.Name));
        }
        else
        {
            _text.Append(SafeName(level));
        }

        if (generic.ArgumentsOf(level) is { Length: > 0 } arguments)
        {
            AppendList('<', arguments, '>');
        }
    }

    private void AppendList(char open, scoped ReadOnlySpan<TypeSig> types, char close, string?[]? names = null)
    {
        _text.Append(open);
        for (int i = 0; i < types.Length; i++)
        {
            _text.Append(i == 0 ? "" : ", ");
            Append(types[i]);
            if (names?.ElementAtOrDefault(i) is { } name)
            {
                _text.Append(' ');
                _text.Append(Identifier.From(name));
            }
        }

        _text.Append(close);
    }
}
