using System.Reflection.Metadata;

namespace MetaFFI.Idl.Dotnet.Metadata;

/// <summary>
/// Decodes an attribute's arguments (ECMA-335 II.23.3). The stock decoder recurses and allocates as far as the bytes tell it to.
/// </summary>
internal sealed class AttributeDecoder(MetadataModule module, BlobReader value)
{
    private static readonly TypeNameParseOptions NameLimits = new() { MaxNodes = 100 };

    private BlobReader _value = value;

    /// <exception cref="BadImageFormatException">They are damaged, or the size of an enum is in an assembly that is missing.</exception>
    public AttributeArgument[] ReadArguments(TypeSig[] parameters)
    {
        if (_value.Length == 0 && parameters.Length == 0)
        {
            return [];
        }

        List<AttributeArgument> arguments = _value.ReadUInt16() == 1 ? [.. parameters.Select(type => Read(type, 0))] : throw Undecodable();
        for (int left = _value.ReadUInt16(); left > 0; left--)
        {
            _ = _value.ReadByte(); // field or property
            TypeSig type = ReadType(0);
            string name = _value.ReadSerializedString() ?? "";
            arguments.Add(Read(type, 0) with { Name = name });
        }

        return [.. arguments];
    }

    private static BadImageFormatException Undecodable() => new("an attribute's arguments cannot be decoded");

    private AttributeArgument Read(TypeSig declared, int depth)
    {
        TypeSig.CheckDepth(depth);
        TypeSig type = declared.Unmodified;
        return type.Known == KnownType.Object ? Read(ReadType(0), depth + 1) : new AttributeArgument(type, ReadValue(type, depth));
    }

    private object? ReadValue(TypeSig type, int depth) => type switch
    {
        ArraySig array => ReadItems(array.Element, depth),
        { Known: KnownType.String } => _value.ReadSerializedString(),
        { Known: not KnownType.None } => ReadNumber(type.Known),
        NamedSig { Type.DottedName: "System.Type" } => _value.ReadSerializedString() is { } name ? TypeNamed(name) : null,
        NamedSig named => ReadNumber(named.Type.Resolve().Type?.Shape.EnumUnderlyingType ?? KnownType.None),
        _ => throw Undecodable(),
    };

    private object? ReadNumber(KnownType type) =>
        type is >= KnownType.Boolean and <= KnownType.Double ? _value.ReadConstant((ConstantTypeCode)type) : throw Undecodable();

    private AttributeArgument[]? ReadItems(TypeSig element, int depth) => _value.ReadInt32() switch
    {
        -1 => null,
        >= 0 and var count when count <= _value.RemainingBytes => [.. Enumerable.Range(0, count).Select(_ => Read(element, depth + 1))],
        _ => throw Undecodable(),
    };

    private TypeSig ReadType(int depth) => _value.ReadSerializationTypeCode() switch
    {
        SerializationTypeCode.SZArray when depth == 0 => new ArraySig(ReadType(1), 1, isVector: true),
        SerializationTypeCode.TaggedObject => KnownTypes.Object,
        SerializationTypeCode.Type => TypeNamed("System.Type"),
        SerializationTypeCode.Enum => TypeNamed(_value.ReadSerializedString() ?? ""),
        var code => KnownTypes.Primitive((int)code) ?? throw Undecodable(),
    };

    private TypeSig TypeNamed(string text) => TypeName.TryParse(text, out TypeName? name, NameLimits) ? SigOf(name) : throw Undecodable();

    private TypeSig SigOf(TypeName name) => name switch
    {
        { IsArray: true } => new ArraySig(SigOf(name.GetElementType()), name.GetArrayRank(), name.IsSZArray),
        { IsPointer: true } => new PointerSig(SigOf(name.GetElementType())),
        { IsByRef: true } => throw Undecodable(),
        { IsConstructedGenericType: true } =>
            new NamedSig(new SpelledType(module, name.GetGenericTypeDefinition()), false, [.. name.GetGenericArguments().Select(SigOf)]),
        _ => new NamedSig(new SpelledType(module, name), isValueType: false, []),
    };
}
