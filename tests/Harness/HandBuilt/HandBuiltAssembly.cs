using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;

namespace MetaFFI.Idl.Dotnet.Harness.HandBuilt;

/// <summary>Writes metadata that no compiler would. Members belong to the type added last, at first to <c>&lt;Module&gt;</c>.</summary>
public sealed class HandBuiltAssembly
{
    private readonly Dictionary<string, AssemblyReferenceHandle> _references = [];
    private readonly BlobBuilder _code = new();
    private readonly int _throwingBody;
    private TypeReferenceHandle _object;

    public HandBuiltAssembly(string name, bool isAssembly = true, string culture = "", Version? version = null)
    {
        Metadata.AddModule(0, Name(name + (isAssembly ? ".dll" : ".netmodule")), Metadata.GetOrAddGuid(new Guid(1, 2, 3, new byte[8])), default, default);
        if (isAssembly)
        {
            Metadata.AddAssembly(Name(name), version ?? new Version(1, 0, 0, 0), Name(culture), default, 0, AssemblyHashAlgorithm.None);
        }

        var body = new InstructionEncoder(new BlobBuilder());
        body.OpCode(ILOpCode.Ldnull);
        body.OpCode(ILOpCode.Throw);
        _throwingBody = new MethodBodyStreamEncoder(_code).AddMethodBody(body);
        Metadata.AddTypeDefinition(0, default, Name("<Module>"), default, MetadataTokens.FieldDefinitionHandle(1), MetadataTokens.MethodDefinitionHandle(1));
    }

    public MetadataBuilder Metadata { get; } = new();

    /// <summary>The handle that the next type will get.</summary>
    public TypeDefinitionHandle NextType => MetadataTokens.TypeDefinitionHandle(Metadata.GetRowCount(TableIndex.TypeDef) + 1);

    public StringHandle Name(string text) => Metadata.GetOrAddString(text);

    public AssemblyReferenceHandle Assembly(string name) => _references.TryGetValue(name, out AssemblyReferenceHandle known)
        ? known
        : _references[name] = Metadata.AddAssemblyReference(Name(name), new Version(0, 0, 0, 0), default, default, 0, default);

    public TypeReferenceHandle Reference(string @namespace, string name, string assembly = "System.Runtime") =>
        Metadata.AddTypeReference(Assembly(assembly), Name(@namespace), Name(name));

    public TypeSpecificationHandle Specification(byte[] signature) => Metadata.AddTypeSpecification(Metadata.GetOrAddBlob(signature));

    public TypeDefinitionHandle AddType(string @namespace, string name, EntityHandle baseType = default, TypeAttributes attributes = TypeAttributes.Public)
    {
        if (baseType.IsNil && !attributes.HasFlag(TypeAttributes.Interface))
        {
            baseType = _object.IsNil ? _object = Reference("System", "Object") : _object;
        }

        return Metadata.AddTypeDefinition(
            attributes,
            Name(@namespace),
            Name(name),
            baseType,
            MetadataTokens.FieldDefinitionHandle(Metadata.GetRowCount(TableIndex.Field) + 1),
            MetadataTokens.MethodDefinitionHandle(Metadata.GetRowCount(TableIndex.MethodDef) + 1));
    }

    /// <summary>Static or not as its signature says. A null name gives the parameter no row.</summary>
    public MethodDefinitionHandle AddMethod(string name, byte[] signature, params string?[] parameterNames)
    {
        ParameterHandle first = MetadataTokens.ParameterHandle(Metadata.GetRowCount(TableIndex.Param) + 1);
        foreach ((int index, string? parameterName) in parameterNames.Index().Where(each => each.Item is not null))
        {
            Metadata.AddParameter(0, Name(parameterName ?? ""), index + 1);
        }

        MethodAttributes attributes = MethodAttributes.Public | ((signature[0] & 0x20) == 0 ? MethodAttributes.Static : 0)
            | (name == ".ctor" ? MethodAttributes.SpecialName | MethodAttributes.RTSpecialName : 0);
        return Metadata.AddMethodDefinition(attributes, 0, Name(name), Metadata.GetOrAddBlob(signature), _throwingBody, first);
    }

    public FieldDefinitionHandle AddField(string name, byte[] type, bool isStatic = true) =>
        Metadata.AddFieldDefinition(FieldAttributes.Public | (isStatic ? FieldAttributes.Static : 0), Name(name), Metadata.GetOrAddBlob((byte[])[0x06, .. type]));

    /// <summary>A property with a getter, as the only one of its type.</summary>
    public void AddProperty(TypeDefinitionHandle owner, string name, byte[] type)
    {
        PropertyDefinitionHandle property = Metadata.AddProperty(0, Name(name), Metadata.GetOrAddBlob((byte[])[0x28, 0, .. type]));
        Metadata.AddPropertyMap(owner, property);
        Metadata.AddMethodSemantics(property, MethodSemanticsAttributes.Getter, AddMethod("get_" + name, Sig.Instance(type)));
    }

    /// <summary>An attribute whose constructor takes one string.</summary>
    public void AddAttribute(EntityHandle target, string @namespace, string name, string argument) => Attribute(@namespace, name, argument)(target);

    /// <summary>Makes such an attribute once, to be put on many targets.</summary>
    public Action<EntityHandle> Attribute(string @namespace, string name, string argument)
    {
        var value = new BlobBuilder();
        value.WriteUInt16(1);
        value.WriteSerializedString(argument);
        value.WriteUInt16(0);
        MemberReferenceHandle constructor = Metadata.AddMemberReference(Reference(@namespace, name), Name(".ctor"), Metadata.GetOrAddBlob(Sig.Instance(Sig.Void, Sig.Text)));
        BlobHandle blob = Metadata.GetOrAddBlob(value);
        return target => Metadata.AddCustomAttribute(target, constructor, blob);
    }

    public void Forward(string @namespace, string name, string assembly) =>
        Metadata.AddExportedType((TypeAttributes)0x00200000, Name(@namespace), Name(name), Assembly(assembly), 0);

    public byte[] Build(string? metadataVersion = null)
    {
        var image = new BlobBuilder();
        new ManagedPEBuilder(
            PEHeaderBuilder.CreateLibraryHeader(),
            new MetadataRootBuilder(Metadata, metadataVersion, suppressValidation: true),
            _code,
            deterministicIdProvider: _ => new BlobContentId(new Guid(1, 2, 3, new byte[8]), 1)).Serialize(image);
        return image.ToArray();
    }
}
