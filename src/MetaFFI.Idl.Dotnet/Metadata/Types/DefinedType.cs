using System.Reflection;
using System.Reflection.Metadata;

namespace MetaFFI.Idl.Dotnet.Metadata;

internal enum TypeKind : byte
{
    Class,
    Struct,
    Interface,
    Enum,
    Delegate,
}

/// <summary>All that a user of a type needs to know to pass a value of it.</summary>
internal sealed record TypeShape(TypeKind Kind, KnownType EnumUnderlyingType = KnownType.None, bool IsRefStruct = false)
{
    public static readonly TypeShape Class = new(TypeKind.Class);
    public static readonly TypeShape Interface = new(TypeKind.Interface);
}

/// <summary>A row of the TypeDef table.</summary>
internal sealed class DefinedType(
    MetadataModule module, TypeDefinitionHandle handle, string @namespace, string metadataName, DefinedType? enclosing)
    : NamedType(@namespace, metadataName, enclosing, OwnArity(module, handle, enclosing), Recognize(@namespace, metadataName, enclosing))
{
    private TypeShape? _shape;

    public MetadataModule Module => module;

    public TypeDefinitionHandle Handle => handle;

    public TypeDefinition Definition => module.Reader.GetTypeDefinition(handle);

    public AttributeSet Attributes => new(module, handle);

    public TypeShape Shape => _shape ??= module.Types.Share(ReadShape());

    public bool IsAbstract => (Definition.Attributes & TypeAttributes.Abstract) != 0;

    public bool IsSealed => (Definition.Attributes & TypeAttributes.Sealed) != 0;

    /// <summary>Public all the way out, and not made by a compiler.</summary>
    public bool IsVisible => !MetadataName.Contains('<') && (Definition.Attributes & TypeAttributes.VisibilityMask) switch
    {
        TypeAttributes.Public => true,
        TypeAttributes.NestedPublic => Enclosing is DefinedType { IsVisible: true },
        _ => false,
    };

    /// <summary>Visible, or nested so that a subclass sees it.</summary>
    public bool IsVisibleToSubclasses => !MetadataName.Contains('<') && (Definition.Attributes & TypeAttributes.VisibilityMask) switch
    {
        TypeAttributes.Public => true,
        TypeAttributes.NestedPublic => Enclosing is DefinedType { IsVisibleToSubclasses: true },
        TypeAttributes.NestedFamily or TypeAttributes.NestedFamORAssem =>
            Enclosing is DefinedType { IsSealed: false, IsVisibleToSubclasses: true },
        _ => false,
    };

    /// <summary>The compiler's trimmed copy of a COM type from an interop assembly. It is public, and no part of the API.</summary>
    public bool IsEmbeddedCopy =>
        (Definition.Attributes & (TypeAttributes.Import | TypeAttributes.Sealed)) != 0 && Attributes.Has(KnownAttribute.TypeIdentifier);

    /// <summary>What <see cref="TypeHierarchy"/> has found out about this type, once it has.</summary>
    public Ancestry? Ancestry { get; set; }

    /// <summary>The nullable annotation of members that have none of their own.</summary>
    public byte NullableContext => Attributes.NullableContext ?? (Enclosing as DefinedType)?.NullableContext ?? 0;

    public override Resolution Resolve() => new(this, null);

    /// <summary>Those of the enclosing types come first.</summary>
    public string[] ReadTypeParameterNames() => TotalArity == 0 ? [] : module.ReadNames(Definition.GetGenericParameters());

    /// <summary>The type as its own members see it: <c>List&lt;T&gt;</c>.</summary>
    public NamedSig AsSignature() =>
        new(this, Shape.Kind is TypeKind.Struct or TypeKind.Enum, TypeParameterSig.Range(0, TotalArity, ofMethod: false));

    public NamedSig? ReadBaseType() =>
        Definition.BaseType is { IsNil: false } baseType
            ? ReadSupertype(baseType, baseType.Kind == HandleKind.TypeSpecification ? Attributes : default)
            : null;

    public NamedSig[] ReadInterfaces()
    {
        InterfaceImplementationHandleCollection rows = Definition.GetInterfaceImplementations();
        NamedSig[] interfaces = rows.Count <= 0 ? [] : new NamedSig[TypeHierarchy.CheckCount(rows.Count)];
        int count = 0;
        foreach (InterfaceImplementationHandle row in rows)
        {
            InterfaceImplementation implementation = module.Reader.GetInterfaceImplementation(row);
            AttributeSet attributes = implementation.Interface.Kind == HandleKind.TypeSpecification ? new(module, row) : default;
            interfaces[count++] = ReadSupertype(implementation.Interface, attributes);
        }

        return interfaces;
    }

    /// <summary>Those of its base type and interfaces that have type arguments, each with the attributes that annotate it.</summary>
    public IEnumerable<(NamedSig Type, AttributeSet Attributes)> ReadGenericSupertypes()
    {
        if (Definition.BaseType.Kind == HandleKind.TypeSpecification)
        {
            yield return (ReadSupertype(Definition.BaseType, Attributes), Attributes);
        }

        foreach (InterfaceImplementationHandle row in Definition.GetInterfaceImplementations())
        {
            if (module.Reader.GetInterfaceImplementation(row).Interface is { Kind: HandleKind.TypeSpecification } generic)
            {
                var attributes = new AttributeSet(module, row);
                yield return (ReadSupertype(generic, attributes), attributes);
            }
        }
    }

    /// <summary>The type of the first instance field: an enum's integer, or the element of a fixed buffer.</summary>
    public TypeSig? ReadFirstFieldType()
    {
        foreach (FieldDefinitionHandle fieldHandle in Definition.GetFields())
        {
            FieldDefinition field = module.Reader.GetFieldDefinition(fieldHandle);
            if ((field.Attributes & FieldAttributes.Static) == 0)
            {
                return module.Signatures.ReadField(field.Signature).Unmodified;
            }
        }

        return null;
    }

    private static int OwnArity(MetadataModule module, TypeDefinitionHandle handle, DefinedType? enclosing) =>
        Math.Max(0, module.Reader.GetTypeDefinition(handle).GetGenericParameters().Count - (enclosing?.TotalArity ?? 0));

    private NamedSig ReadSupertype(EntityHandle type, in AttributeSet attributes) =>
        SourceAnnotations.Apply(module.Signatures.ReadType(type), attributes).Unmodified as NamedSig
        ?? throw new BadImageFormatException("a base type or interface is not a named type");

    private TypeShape ReadShape()
    {
        if ((Definition.Attributes & TypeAttributes.Interface) != 0)
        {
            return TypeShape.Interface;
        }

        EntityHandle baseType = Definition.BaseType;
        return (
            baseType.IsNil || baseType.Kind == HandleKind.TypeSpecification ? KnownType.None : module.Types.GetNamed(baseType).Known) switch
        {
            KnownType.Enum => new TypeShape(TypeKind.Enum, (ReadFirstFieldType() as NamedSig)?.Type.Known ?? KnownType.None),
            KnownType.ValueType when Known != KnownType.Enum => new TypeShape(
                TypeKind.Struct,
                IsRefStruct: Known is KnownType.TypedReference or KnownType.ArgumentList || Attributes.Has(KnownAttribute.IsByRefLike)),
            KnownType.MulticastDelegate => new TypeShape(TypeKind.Delegate),
            _ => TypeShape.Class,
        };
    }
}
