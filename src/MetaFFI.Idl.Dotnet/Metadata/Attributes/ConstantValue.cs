using System.Reflection.Metadata;
using MetaFFI.Idl.Dotnet.Bounds;

namespace MetaFFI.Idl.Dotnet.Metadata;

/// <summary>The value of a constant or a default argument. Null stands for a struct's <c>default</c> too.</summary>
internal sealed record ConstantValue(object? Value)
{
    public static ConstantValue? Read(MetadataModule module, ConstantHandle handle, in AttributeSet attributes)
    {
        if (attributes.ReadConstant() is { } fromAttribute)
        {
            return new ConstantValue(fromAttribute);
        }

        if (handle.IsNil)
        {
            return null;
        }

        Constant constant = module.Reader.GetConstant(handle);
        BlobReader value = module.Reader.GetBlobReader(constant.Value);
        if (value.Length / sizeof(char) > Limits.ConstantCharacters)
        {
            throw LimitExceededException.For("a constant", Limits.ConstantCharacters, "characters");
        }

        return constant.TypeCode is (>= ConstantTypeCode.Boolean and <= ConstantTypeCode.String) or ConstantTypeCode.NullReference
            ? new ConstantValue(value.ReadConstant(constant.TypeCode))
            : throw new BadImageFormatException($"a constant has the unknown type code 0x{(int)constant.TypeCode:X2}");
    }
}
