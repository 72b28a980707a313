using System.Reflection;
using System.Reflection.Metadata;

namespace MetaFFI.Idl.Dotnet.Metadata;

/// <summary>A method, field, property or event, as its declaring type has it.</summary>
internal abstract class Member(DefinedType owner, EntityHandle handle, string name)
{
    private string? _idSuffix;

    public DefinedType Owner => owner;

    public string Name => name;

    public MetadataModule Module => owner.Module;

    /// <summary>What follows the name in its documentation ID.</summary>
    public string IdSuffix => _idSuffix ??= DocumentationId.SuffixOf(this, owner: null);

    /// <summary>Set by <see cref="Namesakes"/> where the name and <see cref="IdSuffix"/> fit more than one member.</summary>
    public string? LongSignature { get; set; }

    public abstract bool IsStatic { get; }

    public EntityHandle Handle => handle;

    /// <summary>For a property or an event: all of its accessors are.</summary>
    public abstract bool IsProtected { get; }

    /// <summary>A field's flags for access are the same as a method's.</summary>
    public static bool IsPublic(MethodAttributes flags) => (flags & MethodAttributes.MemberAccessMask) == MethodAttributes.Public;

    public static bool IsForSubclasses(MethodAttributes flags) =>
        (flags & MethodAttributes.MemberAccessMask) is MethodAttributes.Family or MethodAttributes.FamORAssem;

    public AttributeSet ReadAttributes() => new(Module, handle);

    /// <summary>The type of a field or property.</summary>
    public TypeSig ReadValueType() =>
        this is FieldMember field ? field.ReadType() : ((PropertyMember)this).ReadSignature().Sound().ReturnType;
}

internal sealed class FieldMember(DefinedType owner, FieldDefinitionHandle handle, string name) : Member(owner, handle, name)
{
    public override bool IsStatic => (Definition.Attributes & FieldAttributes.Static) != 0;

    public override bool IsProtected => IsForSubclasses((MethodAttributes)Definition.Attributes);

    public bool IsLiteral => (Definition.Attributes & FieldAttributes.Literal) != 0;

    public bool IsReadOnly => (Definition.Attributes & FieldAttributes.InitOnly) != 0;

    public FieldDefinition Definition => Module.Reader.GetFieldDefinition((FieldDefinitionHandle)Handle);

    public TypeSig ReadType() => Module.Signatures.ReadField(Definition.Signature);

    /// <summary>A <c>decimal</c> or <c>DateTime</c> constant is stored as a static readonly field with an attribute.</summary>
    public ConstantValue? ReadConstant(in AttributeSet attributes) =>
        IsLiteral || (IsStatic && IsReadOnly)
            ? ConstantValue.Read(Module, IsLiteral ? Definition.GetDefaultValue() : default, attributes)
            : null;
}

/// <summary>A property, with those of its accessors that were asked for.</summary>
internal sealed class PropertyMember(
    DefinedType owner, PropertyDefinitionHandle handle, string name, MethodMember? getter, MethodMember? setter)
    : Member(owner, handle, name)
{
    public MethodMember? Getter => getter;

    public MethodMember? Setter => setter;

    public MethodMember AnyAccessor { get; } =
        getter ?? setter ?? throw new ArgumentException("A property needs an accessor.", nameof(getter));

    /// <summary>The accessors decide: F# gives some properties none, and a static getter that takes the instance.</summary>
    public bool HasParameters { get; } = getter is { ParameterCount: not 0 } || setter is { ParameterCount: not 1 };

    public override bool IsStatic => AnyAccessor.IsStatic;

    public override bool IsProtected => getter?.IsProtected != false && setter?.IsProtected != false;

    public MethodSig ReadSignature() =>
        Module.Signatures.ReadMethodOrAny(Module.Reader.GetPropertyDefinition((PropertyDefinitionHandle)Handle).Signature);
}

internal sealed class EventMember(DefinedType owner, EventDefinitionHandle handle, string name, MethodMember[] accessors)
    : Member(owner, handle, name)
{
    public MethodMember[] Accessors => accessors;

    public override bool IsStatic => accessors[0].IsStatic;

    public override bool IsProtected => accessors[0].IsProtected;
}
