using System.Reflection;
using System.Reflection.Metadata;
using MetaFFI.Idl.Dotnet.Mapping.Members;
using MetaFFI.Idl.Dotnet.Mapping.Selection;
using MetaFFI.Idl.Dotnet.Mapping.Spelling;
using MetaFFI.Idl.Dotnet.Metadata;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Cli.Surfaces;

/// <summary>Reads the members of one type for <see cref="MetadataSurface"/>.</summary>
internal sealed class MetadataMembers(SelectedType selected, NamedSig? seenAs, string ownerText, GenericScope generics)
{
    private static readonly (GenericParameterAttributes Flag, string Text)[] ConstraintFlags =
    [
        (GenericParameterAttributes.ReferenceTypeConstraint, "class"),
        (GenericParameterAttributes.NotNullableValueTypeConstraint, "struct"),
        (GenericParameterAttributes.DefaultConstructorConstraint, "new()"),
        (GenericParameterAttributes.AllowByRefLike, "not a ref struct"),
    ];

    private readonly DefinedType _type = selected.Type;
    private readonly MetadataModule _module = selected.Type.Module;
    private readonly TypeMapper _mapper = new(DelegateMapping.Handle, new ModuleNotes());

    public static Traits StatusOf(in AttributeSet attributes)
    {
        bool isObsolete = CommonTags.Status(attributes).Has(Tag.Deprecated);
        bool isRefused = (isObsolete && attributes.IsObsoleteAsError()) || attributes.Has(KnownAttribute.Experimental);
        return (isObsolete ? Traits.Obsolete : 0) | (isRefused ? Traits.Refused : 0);
    }

    public static ApiTypeParameter[] TypeParametersOf(MetadataModule module, GenericParameterHandleCollection handles, NamedSig? owner) =>
    [..
        from handle in handles.Take(TypeSig.CheckParts(handles.Count))
        let parameter = module.Reader.GetGenericParameter(handle)
        let flags = parameter.Attributes ^ GenericParameterAttributes.AllowByRefLike
        let isCovariant = flags.HasFlag(GenericParameterAttributes.Covariant)
        let types = parameter.GetConstraints()
            .Select(each => module.Signatures.ReadType(module.Reader.GetGenericParameterConstraint(each).Type))
            .Select(type => SignatureText.Long(type.Substitute(new TypeArguments(owner?.Arguments ?? [], []))))
        select new ApiTypeParameter(
            module.ReadName(parameter.Name),
            isCovariant ? "out" : flags.HasFlag(GenericParameterAttributes.Contravariant) ? "in" : "",
            ConstraintFlags.Where(each => flags.HasFlag(each.Flag)).Select(each => each.Text).Concat(types).ToHashSet()),
    ];

    public ILookup<string, ApiMember> Read()
    {
        var sources = new Dictionary<MethodDefinitionHandle, Source>();
        foreach (PropertyDefinitionHandle handle in _module.MemberRanges.PropertiesOf(_type.Handle))
        {
            PropertyDefinition property = _module.Reader.GetPropertyDefinition(handle);
            var source = new Source(_module.ReadName(property.Name), new AttributeSet(_module, handle), IsProperty: true);
            sources[property.GetAccessors().Getter] = source;
            sources[property.GetAccessors().Setter] = source with { IsSetter = true };
        }

        foreach (EventDefinitionHandle handle in _module.MemberRanges.EventsOf(_type.Handle))
        {
            EventDefinition @event = _module.Reader.GetEventDefinition(handle);
            var source = new Source(_module.ReadName(@event.Name), new AttributeSet(_module, handle), IsProperty: false);
            sources[@event.GetAccessors().Adder] = sources[@event.GetAccessors().Remover] = source;
        }

        IEnumerable<ApiMember?> methods = _type.Definition.GetMethods().Select(each => ReadMethod(each, sources.GetValueOrDefault(each)));
        List<ApiMember> members = [.. methods.OfType<ApiMember>(), .. _type.Definition.GetFields().SelectMany(ReadField)];
        if (_type.Shape.Kind == TypeKind.Struct && !members.Exists(member => member.Key == ".ctor"))
        {
            Traits traits = Traits.Constructor | (_type.Shape.IsRefStruct ? Traits.Unbindable : 0);
            members.Add(new ApiMember(".ctor", $"new {ownerText}()", Access.Public, traits, [], null) { IsKept = selected.Keeps("#ctor") });
        }

        return members.ToLookup(member => member.Key);
    }

    /// <summary>A field's flags for this are the same as a method's.</summary>
    private static Access AccessOf(MethodAttributes flags) => (flags & MethodAttributes.MemberAccessMask) switch
    {
        MethodAttributes.Public => Access.Public,
        MethodAttributes.Family or MethodAttributes.FamORAssem => Access.Protected,
        _ => Access.Hidden,
    };

    private static Traits TraitsOf(MethodMember method, in AttributeSet attributes, Source? source) =>
        StatusOf(attributes) | (source is null ? 0 : StatusOf(source.Attributes))
        | (method.IsStatic ? Traits.Static : 0)
        | (method.IsAbstract ? Traits.Abstract : 0)
        | (method.IsAbstract || method.IsVirtual ? Traits.Virtual : 0)
        | (method.IsOverride ? Traits.Override : 0)
        | (method.IsConstructor ? Traits.Constructor : 0)
        | (method.IsInitAccessor ? Traits.Init : 0)
        | (attributes.Has(KnownAttribute.Extension) ? Traits.Extension : 0)
        | (source is { IsSetter: true } && source.Attributes.Has(KnownAttribute.RequiredMember) ? Traits.Required : 0);

    private ApiMember? ReadMethod(MethodDefinitionHandle handle, Source? source)
    {
        MethodDefinition definition = _module.Reader.GetMethodDefinition(handle);
        Access access = AccessOf(definition.Attributes);
        string name = _module.ReadName(definition.Name);
        if (PublicMembers.IsCompilerMade(name) || (access == Access.Hidden && !definition.Attributes.HasFlag(MethodAttributes.Virtual)))
        {
            return null;
        }

        var method = new MethodMember(_type, handle, definition, name);
        MethodSig signature = method.ReadSignature().On(seenAs);
        ParameterRow[] rows = method.ReadParameters();
        GenericScope scope = generics with { OfMethod = method.ReadTypeParameterNames() };
        ApiValue[] parameters = [.. signature.Parameters.Select((type, index) => ValueOf(type, rows[index + 1], scope))];
        ApiValue? result = signature.ReturnType.Referent.Known == KnownType.Void ? null : ValueOf(signature.ReturnType, rows[0], scope);
        bool usesRefStruct = signature.Parameters.Append(signature.ReturnType).Any(type => _mapper.IsRefStruct(type, null));
        bool isBindable = method.Arity == 0 && Unbindable.Reason(_type, method, usesRefStruct) is null;
        Traits traits = TraitsOf(method, method.ReadAttributes(), source) | (isBindable ? 0 : Traits.Unbindable);

        string key = name + DocumentationId.SuffixOn(method, seenAs);
        string typeParameters = method.Arity == 0 ? "" : $"<{string.Join(", ", scope.OfMethod)}>";
        string list = string.Join(", ", parameters.Select(each => $"{each.Passing} {each.Alias} {each.Name}".Trim()));
        string text = method.IsConstructor ? $"new {ownerText}({list})" : $"{ownerText}.{name}{typeParameters}({list})";
        if (source is { IsProperty: true } && parameters.Length == (source.IsSetter ? 1 : 0))
        {
            key = SavedSurface.KeyOfAccessor("property", source.Name, source.IsSetter);
            text = $"{ownerText}.{source.Name} {{ {(method.IsInitAccessor ? "init" : source.IsSetter ? "set" : "get")}; }}";
        }

        return new ApiMember(key, text, access, traits, parameters, result)
        {
            IsKept = selected.Keeps(method.IsConstructor ? "#ctor" : name, source?.Name ?? name),
            TypeParameters = TypeParametersOf(_module, definition.GetGenericParameters(), seenAs),
        };
    }

    private IEnumerable<ApiMember> ReadField(FieldDefinitionHandle handle)
    {
        FieldDefinition definition = _module.Reader.GetFieldDefinition(handle);
        Access access = AccessOf((MethodAttributes)definition.Attributes);
        var field = new FieldMember(_type, handle, _module.ReadName(definition.Name));
        if (access == Access.Hidden || definition.Attributes.HasFlag(FieldAttributes.RTSpecialName))
        {
            return [];
        }

        TypeSig type = field.ReadType().Substitute(new TypeArguments(seenAs?.Arguments ?? [], []));
        AttributeSet attributes = field.ReadAttributes();
        ConstantValue? constant = field.ReadConstant(attributes);
        ApiValue value = ValueOf(type, default, generics) with { Constant = CSharpLiteral.Of(constant, type) };
        bool isMutableStruct = type is NamedSig { Type: var named } && named.Resolve().Type is { Shape.Kind: TypeKind.Struct } @struct
            && !@struct.Attributes.Has(KnownAttribute.IsReadOnly);
        Traits traits = Traits.Field | StatusOf(attributes)
            | (field.IsStatic ? Traits.Static : 0)
            | (constant is not null ? Traits.Const : field.IsReadOnly ? Traits.ReadOnly : 0)
            | (isMutableStruct ? Traits.MutableStruct : 0)
            | (attributes.Has(KnownAttribute.RequiredMember) ? Traits.Required : 0)
            | (Unbindable.Reason(_type, field, _mapper.IsRefStruct(type, null)) is null ? 0 : Traits.Unbindable);
        string getterKey = SavedSurface.KeyOfAccessor("field", field.Name, isSetter: false);
        var getter = new ApiMember(getterKey, $"{ownerText}.{field.Name}", access, traits, [], value)
        {
            IsKept = selected.Keeps(field.Name),
        };
        string setterKey = SavedSurface.KeyOfAccessor("field", field.Name, isSetter: true);
        return getter.Is(Traits.Const | Traits.ReadOnly)
            ? [getter]
            : [getter, getter with { Key = setterKey, Text = getter.Text + " { set; }", Parameters = [value], Result = null }];
    }

    private ApiValue ValueOf(TypeSig type, in ParameterRow row, GenericScope scope)
    {
        IdlType mapped = _mapper.Map(type, scope, nullability: 0).Type;
        string wire = mapped.Kind.ToString().ToLowerInvariant() + (mapped.Dimensions > 0 ? "_array" : "");
        bool isRefReadOnly = row.Attributes.Has(KnownAttribute.RequiresLocation);
        return new ApiValue(row.Name ?? "", SignatureText.Long(type), mapped.Alias, wire)
        {
            Passing = isRefReadOnly ? "ref readonly" : Passings.KeywordOf(row.PassingOf(type)),
            IsOptional = row.IsOptional,
            IsParams = row.Attributes.Has(KnownAttribute.Params),
            Constant = CSharpLiteral.Of(row.Default, type),
        };
    }

    /// <summary>The property or event that an accessor belongs to.</summary>
    private sealed record Source(string Name, AttributeSet Attributes, bool IsProperty, bool IsSetter = false);
}
