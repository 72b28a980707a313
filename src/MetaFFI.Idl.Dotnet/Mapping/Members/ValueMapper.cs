using MetaFFI.Idl.Dotnet.Documentation;
using MetaFFI.Idl.Dotnet.Mapping.Selection;
using MetaFFI.Idl.Dotnet.Mapping.Spelling;
using MetaFFI.Idl.Dotnet.Metadata;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Mapping.Members;

/// <summary>Maps a field, a constant or a property without parameters to a field with a getter and a setter.</summary>
internal sealed class ValueMapper
{
    private readonly ClassScope _scope;
    private readonly ValueSlot _slot;
    private readonly Member _member;
    private readonly AttributeSet _attributes;
    private readonly TypeSig _type;
    private readonly MappedType _mapped;
    private readonly string _id;
    private readonly DocComment _docs;
    private readonly Tags _status;
    private readonly string _typeParameters;

    private ValueMapper(ClassScope scope, ValueSlot slot)
    {
        _scope = scope;
        _slot = slot;
        _member = slot.Source.Member;
        _attributes = _member.ReadAttributes();
        TypeSig declared = DeclaredType();
        byte nullableContext = scope.NullableContextOf(_member);
        TypeSig? marked = slot.Source.ReadMarked(declared, _attributes, nullableContext);
        _type = slot.Source.Read(declared, _attributes);
        _mapped = scope.Module.Types.Map(_type, scope.Generics, _attributes.Nullability ?? nullableContext, marked);
        _id = scope.IdOf(_member);
        _docs = scope.DocsOf(_member, _id);
        _status = CommonTags.Status(_attributes);
        _typeParameters = string.Join(';', ClassScope.InheritedTypeParameters(_member, slot.Source.From));
    }

    public static IdlField Map(ClassScope scope, ValueSlot slot) => new ValueMapper(scope, slot).Map();

    public static EntityPath PathOf(ClassScope scope, ValueSlot slot, bool isSetter)
    {
        Member declaration = slot.DeclarationOf(isSetter);
        return EntityPaths.OfAccessor(scope.PathOf(declaration), declaration, isSetter);
    }

    private IdlField Map()
    {
        IdlFunction? getter = _slot.Has(isSetter: false) ? MapAccessor(isSetter: false) : null;
        IdlFunction? setter = _slot.Has(isSetter: true) ? MapAccessor(isSetter: true) : null;
        bool isOnlySetterPublic = _slot.Getter is { Method.Member.IsProtected: true } && !_member.IsProtected;
        Tags tags = Tags.None.With(Tag.DocId, _id)
            .With(Tag.Static, _member.IsStatic)
            .With(_member is FieldMember field ? TagsOf(field) : TagsOf((PropertyMember)_member))
            .With(Tag.Required, _attributes.Has(KnownAttribute.RequiredMember))
            .With(_mapped.Tags)
            .With(_scope.OriginTags(_slot.Source.From))
            .With(Tag.GenericParameters, _typeParameters)
            .With(_status)
            .With(Tag.Unbindable, (isOnlySetterPublic ? setter : getter ?? setter)?.Tags[Tag.Unbindable])
            .With(Tag.Protected, _member.IsProtected)
            .With(Tag.RefReturn, CommonTags.RefKindOf(_type))
            .With(CommonTags.Documentation(_docs))
            .With(Tag.Attributes, _scope.AttributesOf(_member.Module, _member.Handle));
        string comment = _docs.Text is { Length: > 0 } text ? text : _docs.Value;
        return new IdlField(new IdlArgument(_slot.Name, _mapped.Type, CommentText.Block(comment), tags), getter, setter);
    }

    private Tags TagsOf(FieldMember field)
    {
        ConstantValue? constant = field.ReadConstant(_attributes);
        bool isConst = field.IsLiteral || constant is not null;
        return Tags.None.With(Tag.Const, isConst)
            .With(Tag.Value, CSharpLiteral.Of(constant, _type))
            .With(Tag.Readonly, field.IsReadOnly && !isConst)
            .With(Tag.MutableStruct, field.IsReadOnly && IsMutableStruct(_type.Referent))
            .With(Tag.Volatile, _type.HasModifier("System.Runtime.CompilerServices.IsVolatile"));
    }

    private static bool IsMutableStruct(TypeSig type) =>
        type is NamedSig { IsValueType: true, Known: not KnownType.Decimal } named
        && named.Type.Resolve().Type is { Shape.Kind: TypeKind.Struct } @struct
        && !@struct.Attributes.Has(KnownAttribute.IsReadOnly);

    private Tags TagsOf(PropertyMember property) =>
        CommonTags.Overriding(property.AnyAccessor).With(Tag.Pure, _attributes.Has(KnownAttribute.Pure));

    private TypeSig DeclaredType()
    {
        // In metadata a fixed buffer is a compiler-made struct of one field. To C# it is a pointer.
        TypeSig type = _member.ReadValueType();
        return _attributes.Has(KnownAttribute.FixedBuffer) && type is NamedSig { Type: DefinedType buffer }
            && buffer.ReadFirstFieldType() is { } element
            ? new PointerSig(element)
            : type;
    }

    private IdlFunction MapAccessor(bool isSetter)
    {
        // A field has no accessor of its own.
        MethodMember? method = _slot.AccessorFor(isSetter)?.Method.Member;
        AttributeSet attributes = method?.ReadAttributes() ?? default;
        Tags tags = Tags.None.With(Tag.Static, _member.IsStatic)
            .With(Tag.InitOnly, isSetter && method is { IsInitAccessor: true })
            .With(_scope.OriginTags(_slot.OriginOf(isSetter)))
            .With(Tag.GenericParameters, _typeParameters)
            .With(CommonTags.Status(attributes, _status))
            .With(Tag.Unbindable, Unbindable.Reason(_scope.Type, method ?? _member, _mapped.IsRefStruct))
            .With(Tag.Protected, (method ?? _member).IsProtected)
            .With(Tag.Attributes, method is null ? null : _scope.AttributesOf(method.Module, method.Handle));

        EntityPath path = PathOf(_scope, _slot, isSetter);
        string comment = CommentText.Line(_docs.OfValue);
        var value = new IdlArgument(isSetter ? "value" : IdlArgument.Result, _mapped.Type, comment, _mapped.Tags);
        return (isSetter, _member.IsStatic) switch
        {
            (false, true) => new IdlFunction("get_" + _slot.Name, "", tags, path, [], [value]),
            (false, false) => new IdlFunction("get_" + _slot.Name, "", tags, path, [_scope.Instance], [value]),
            (true, true) => new IdlFunction("set_" + _slot.Name, "", tags, path, [value], []),
            (true, false) => new IdlFunction("set_" + _slot.Name, "", tags, path, [_scope.Instance, value], []),
        };
    }
}
