using MetaFFI.Idl.Dotnet.Metadata;

namespace MetaFFI.Idl.Dotnet.Mapping.Selection;

/// <summary>A member as a class has it: its own, or that of the supertype <c>From</c>.</summary>
internal readonly record struct Placed<TMember>(TMember Member, Supertype? From)
    where TMember : Member
{
    /// <summary>
    /// One of the member's types as it reads on the class, with tuple names, <c>dynamic</c> and the supertype's type arguments.
    /// </summary>
    public TypeSig Read(TypeSig declared, in AttributeSet attributes) => OnClass(SourceAnnotations.Apply(declared, attributes));

    /// <summary>The same with each <c>?</c>, or null unless one stands inside it.</summary>
    public TypeSig? ReadMarked(TypeSig declared, in AttributeSet attributes, byte nullableContext)
    {
        TypeSig? annotated = declared.Parts == 1 ? null : SourceAnnotations.Apply(declared, attributes);
        if (annotated is null || NullableMarks.Apply(annotated, attributes, nullableContext) is not { } marked)
        {
            return null;
        }

        TypeSig type = OnClass(marked).Referent;
        return HasMark((type as NullableSig)?.Element ?? type) ? type : null;
    }

    private static bool HasMark(TypeSig type) => type switch
    {
        NullableSig => true,
        NamedSig named => Array.Exists(named.Arguments, HasMark),
        WrapperSig wrapper => HasMark(wrapper.Element),
        FunctionPointerSig pointer => pointer.Method.Parameters.Append(pointer.Method.ReturnType).Any(HasMark),
        _ => false,
    };

    private TypeSig OnClass(TypeSig type) =>
        From is { Signature.Arguments: { Length: > 0 } arguments } ? type.Substitute(new TypeArguments(arguments, [])) : type;
}

/// <summary>A method or constructor of the IDL. <c>Source</c> has its documentation ID: for an accessor, the indexer or event.</summary>
internal sealed class CallableSlot(Placed<MethodMember> method, Placed<Member> source, string name)
{
    public Placed<MethodMember> Method => method;

    public Placed<Member> Source => source;

    public string Name => name;

    public int OverloadIndex { get; set; }
}

/// <summary>A field of the IDL: a field, or a property with its accessors.</summary>
internal sealed record ValueSlot(Placed<Member> Source, string Name, Accessor? Getter = null, Accessor? Setter = null)
{
    public Accessor? AccessorFor(bool isSetter) => isSetter ? Setter : Getter;

    public bool Has(bool isSetter) =>
        Source.Member is FieldMember field ? !isSetter || !(field.IsLiteral || field.IsReadOnly) : AccessorFor(isSetter) is not null;

    /// <summary>The field or property that the accessor's entity path names.</summary>
    public Member DeclarationOf(bool isSetter) => AccessorFor(isSetter)?.Property ?? Source.Member;

    public Supertype? OriginOf(bool isSetter) => AccessorFor(isSetter) is { } accessor ? accessor.Method.From : Source.From;
}

/// <summary>An accessor and its property, which for one that was not overridden is the base class's.</summary>
internal sealed record Accessor(Placed<MethodMember> Method, PropertyMember Property);
