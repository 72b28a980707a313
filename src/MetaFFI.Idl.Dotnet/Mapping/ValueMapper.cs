using MetaFFI.Idl.Dotnet.Documentation;
using MetaFFI.Idl.Dotnet.Metadata;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Mapping;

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
        (_scope, _slot, _member) = (scope, slot, slot.Source.Member);
        _attributes = _member.ReadAttributes();
        _type = slot.Source.Read(DeclaredType(), _attributes);
        _mapped = scope.Module.Types.Map(_type, scope.Generics, _attributes.Nullability ?? scope.NullableContextOf(_member));
        _id = scope.IdOf(_member);
        _docs = scope.DocsOf(_member, _id);
        _status = CommonTags.Status(_attributes);
        _typeParameters = string.Join(';', ClassScope.InheritedTypeParameters(_member, slot.Source.From));
    }

    public static IdlField Map(ClassScope scope, ValueSlot slot) => new ValueMapper(scope, slot).Map();

    private IdlField Map()
    {
        Tags own;
        IdlFunction? getter;
        IdlFunction? setter;
        if (_member is FieldMember field)
        {
            ConstantValue? constant = field.ReadConstant(_attributes);
            bool isConst = field.IsLiteral || constant is not null;
            own = Tags.None.With(Tag.Const, isConst).With(Tag.Value, CSharpLiteral.Of(constant, _type)).With(Tag.Readonly, field.IsReadOnly && !isConst);
            getter = MapAccessor(null, isSetter: false);
            setter = isConst || field.IsReadOnly ? null : MapAccessor(null, isSetter: true);
        }
        else
        {
            own = CommonTags.Overriding(((PropertyMember)_member).AnyAccessor).With(Tag.Pure, _attributes.Has(KnownAttribute.Pure));
            getter = _slot.Getter is null ? null : MapAccessor(_slot.Getter, isSetter: false);
            setter = _slot.Setter is null ? null : MapAccessor(_slot.Setter, isSetter: true);
        }

        Tags tags = Tags.None.With(Tag.DocId, _id)
            .With(Tag.Static, _member.IsStatic)
            .With(own)
            .With(Tag.Required, _attributes.Has(KnownAttribute.RequiredMember))
            .With(_mapped.Tags)
            .With(_scope.OriginTags(_slot.Source.From))
            .With(Tag.GenericParameters, _typeParameters)
            .With(_status)
            .With(Tag.Unbindable, (getter ?? setter)?.Tags[Tag.Unbindable]);
        string comment = _docs.Text is { Length: > 0 } text ? text : _docs.Value;
        return new IdlField(new IdlArgument(_slot.Name, _mapped.Type, CommentText.Block(comment), tags), getter, setter);
    }

    private TypeSig DeclaredType()
    {
        if (_member is not FieldMember field)
        {
            return ((PropertyMember)_member).ReadSignature().ReturnType;
        }

        // In metadata a fixed buffer is a compiler-made struct of one field. To C# it is a pointer.
        TypeSig type = field.ReadType();
        return _attributes.Has(KnownAttribute.FixedBuffer) && type is NamedSig { Type: DefinedType buffer } && buffer.ReadFirstFieldType() is { } element
            ? new PointerSig(element)
            : type;
    }

    /// <summary>A field has no <paramref name="accessor"/> of its own.</summary>
    private IdlFunction MapAccessor(Accessor? accessor, bool isSetter)
    {
        MethodMember? method = accessor?.Method.Member;
        Member declaration = accessor?.Property ?? _member;
        AttributeSet attributes = method?.ReadAttributes() ?? default;
        Tags tags = Tags.None.With(Tag.Static, _member.IsStatic)
            .With(Tag.InitOnly, isSetter && method is { IsInitAccessor: true })
            .With(_scope.OriginTags(accessor is null ? _slot.Source.From : accessor.Method.From))
            .With(Tag.GenericParameters, _typeParameters)
            .With(CommonTags.Status(attributes, _status))
            .With(Tag.Unbindable, Unbindable.Reason(_scope, method ?? _member, attributes, _mapped.IsRefStruct));

        EntityPath path = EntityPaths.OfAccessor(_scope.PathOf(declaration), declaration, isSetter);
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
