using System.Reflection.Metadata;
using MetaFFI.Idl.Dotnet.Bounds;

namespace MetaFFI.Idl.Dotnet.Metadata;

/// <summary>The value is null, a primitive, an enum's number, a <see cref="TypeSig"/>, or an array of arguments.</summary>
internal sealed record AttributeArgument(TypeSig Type, object? Value, string? Name = null);

/// <summary>An attribute that we do not interpret. Its arguments are null where they cannot be decoded.</summary>
internal sealed record AttributeCall(TypeSig Type, AttributeArgument[]? Arguments)
{
    public static IEnumerable<AttributeCall> AllOn(MetadataModule module, EntityHandle entity) =>
        from row in module.Reader.GetCustomAttributes(entity)
        let attribute = module.Reader.GetCustomAttribute(row)
        where module.Attributes.Classify(attribute.Constructor).Kind == KnownAttribute.None
        select Read(module, attribute);

    private static AttributeCall Read(MetadataModule module, CustomAttribute attribute)
    {
        (EntityHandle owner, BlobHandle constructor) = module.Attributes.Locate(attribute.Constructor);
        TypeSig type = module.Signatures.ReadType(owner);
        try
        {
            TypeSig[] parameters = module.Signatures.ReadMethod(constructor).On(type as NamedSig).Parameters;
            BlobReader value = module.Reader.GetBlobReader(attribute.Value);
            bool isTooLong = value.Length > Limits.AttributeBytes;
            return new AttributeCall(type, isTooLong ? null : new AttributeDecoder(module, value).ReadArguments(parameters));
        }
        catch (Exception error) when (Damage.Is(error))
        {
            return new AttributeCall(type, null);
        }
    }
}
