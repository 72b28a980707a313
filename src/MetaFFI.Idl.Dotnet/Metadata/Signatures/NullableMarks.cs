namespace MetaFFI.Idl.Dotnet.Metadata;

/// <summary>A reference type or type parameter with a <c>?</c> after it. It is only ever spelled.</summary>
internal sealed class NullableSig(TypeSig element) : WrapperSig(element, element)
{
    public override WrapperSig Around(TypeSig element) => new NullableSig(element);

    /// <summary><c>T?</c> is plain <c>int</c> where T is.</summary>
    public override TypeSig Substitute(TypeArguments arguments)
    {
        TypeSig inner = Element.Substitute(arguments);
        return inner is NullableSig or NamedSig { IsValueType: true } ? inner : new NullableSig(inner);
    }
}

/// <summary>Puts back each <c>?</c> of a type. The compiler lists a flag for each part in prefix order, or one for them all.</summary>
internal sealed class NullableMarks(byte[] flags, byte forAll)
{
    public const byte NotAnnotated = 1;
    public const byte Annotated = 2;

    private int _next;

    /// <summary>Null where no part has a mark.</summary>
    public static TypeSig? Apply(TypeSig type, in AttributeSet attributes, byte context)
    {
        byte[] flags = attributes.ReadNullableFlags();
        byte forAll = attributes.Nullability ?? context;
        return flags.AsSpan().Contains(Annotated) || forAll == Annotated ? new NullableMarks(flags, forAll).Visit(type) : null;
    }

    private TypeSig Visit(TypeSig part)
    {
        TypeSig type = part.Unmodified;
        if (type is ByRefSig byRef)
        {
            return (part as WrapperSig ?? byRef).Around(Visit(((WrapperSig)part).Element));
        }

        bool hasFlag = type is not (NamedSig { IsValueType: true, Arguments: [] } or { Known: KnownType.Nullable });
        bool isMarked = hasFlag && NextFlag() == Annotated && type is ArraySig or TypeParameterSig or NamedSig { IsValueType: false };
        TypeSig visited = type switch
        {
            NamedSig { Arguments: [_, ..] } named =>
                new NamedSig(named.Type, named.IsValueType, Array.ConvertAll(named.Arguments, Visit)) { TupleNames = named.TupleNames },
            WrapperSig wrapper => wrapper.Around(Visit(wrapper.Element)),
            FunctionPointerSig { Method: var method } => new FunctionPointerSig(
                method with { ReturnType = Visit(method.ReturnType), Parameters = Array.ConvertAll(method.Parameters, Visit) }),
            _ => type,
        };
        return isMarked ? new NullableSig(visited) : visited;
    }

    private byte NextFlag() => flags.Length == 0 ? forAll : flags.ElementAtOrDefault(_next++);
}
