using System.Reflection.Metadata;
using MetaFFI.Idl.Dotnet.Bounds;

namespace MetaFFI.Idl.Dotnet.Metadata;

/// <summary>The known attributes on one entity. Their values (ECMA-335 II.23.3) are decoded when asked for.</summary>
internal readonly struct AttributeSet
{
    private readonly MetadataModule _module;
    private readonly CustomAttributeHandleCollection _rows;
    private readonly KnownAttribute _present;

    public AttributeSet(MetadataModule module, EntityHandle entity)
    {
        _module = module;
        if (!module.AttributeIndex.MayHaveAny(entity))
        {
            return;
        }

        _rows = module.Reader.GetCustomAttributes(entity);
        foreach (CustomAttributeHandle row in _rows)
        {
            _present |= module.Attributes.Classify(module.Reader.GetCustomAttribute(row).Constructor).Kind;
        }
    }

    public byte? NullableContext => ReadFirstByte(KnownAttribute.NullableContext);

    /// <summary>The annotation of the outermost type: 1 for <c>T</c>, 2 for <c>T?</c>, 0 where the source did not say.</summary>
    public byte? Nullability => ReadFirstByte(KnownAttribute.Nullable);

    public bool Has(KnownAttribute anyOf) => (_present & anyOf) != 0;

    public string? ReadString(KnownAttribute kind) =>
        Open(kind, out BlobReader value) is { FirstParameter: KnownType.String, TakesArray: false } ? ReadText(ref value) : null;

    public bool IsObsoleteAsError()
    {
        bool hasFlag = Open(KnownAttribute.Obsolete, out BlobReader value) is { ParameterCount: 2, FirstParameter: KnownType.String };
        _ = hasFlag ? ReadText(ref value) : null;
        return hasFlag && value.ReadBoolean();
    }

    public bool[] ReadDynamicFlags() => Open(KnownAttribute.Dynamic, out BlobReader value) switch
    {
        { ParameterCount: 0 } => [true],
        { FirstParameter: KnownType.Boolean, TakesArray: true } =>
            Array.ConvertAll(value.ReadBytes(ReadLength(ref value)), flag => flag != 0),
        _ => [],
    };

    /// <summary>Empty where one flag stands for every part of the type.</summary>
    public byte[] ReadNullableFlags() =>
        Open(KnownAttribute.Nullable, out BlobReader value) is { FirstParameter: KnownType.Byte, TakesArray: true }
            ? value.ReadBytes(ReadLength(ref value))
            : [];

    public string?[] ReadTupleNames() =>
        Open(KnownAttribute.TupleElementNames, out BlobReader value) is { FirstParameter: KnownType.String, TakesArray: true }
            ? ReadStrings(ref value)
            : [];

    /// <summary>A <c>decimal</c> or <c>DateTime</c>, which the Constant table cannot hold.</summary>
    public object? ReadConstant()
    {
        if (Open(KnownAttribute.DecimalConstant, out BlobReader value) is { ParameterCount: 5 })
        {
            (byte scale, byte sign) = (value.ReadByte(), value.ReadByte());
            (int high, int middle, int low) = (value.ReadInt32(), value.ReadInt32(), value.ReadInt32());
            return scale <= 28
                ? new decimal(low, middle, high, sign != 0, scale)
                : throw new BadImageFormatException($"a decimal constant has scale {scale}");
        }

        if (Open(KnownAttribute.DateTimeConstant, out value) is { FirstParameter: KnownType.Int64, TakesArray: false })
        {
            long ticks = value.ReadInt64();
            return (ulong)ticks <= (ulong)DateTime.MaxValue.Ticks
                ? new DateTime(ticks)
                : throw new BadImageFormatException("a date constant is out of range");
        }

        return null;
    }

    /// <summary>The <c>EntryPoint</c> of <c>UnmanagedCallersOnly</c>, whose only other field is an array of types.</summary>
    public string? ReadNativeEntryPoint()
    {
        if (Open(KnownAttribute.UnmanagedCallersOnly, out BlobReader value) is not { ParameterCount: 0 })
        {
            return null;
        }

        for (int left = Math.Min((int)value.ReadUInt16(), 2); left > 0; left--)
        {
            _ = value.ReadByte(); // field or property
            SerializationTypeCode type = value.ReadSerializationTypeCode();
            if (type == SerializationTypeCode.String)
            {
                return value.ReadSerializedString() == "EntryPoint" ? ReadText(ref value) : null;
            }

            if (type != SerializationTypeCode.SZArray || value.ReadSerializationTypeCode() != SerializationTypeCode.Type)
            {
                break;
            }

            _ = value.ReadSerializedString();
            _ = ReadStrings(ref value);
        }

        return null;
    }

    private byte? ReadFirstByte(KnownAttribute kind) =>
        Has(kind) && Open(kind, out BlobReader value) is { FirstParameter: KnownType.Byte } constructor
            && (!constructor.TakesArray || value.ReadInt32() > 0)
            ? value.ReadByte()
            : null;

    private static string? ReadText(ref BlobReader value) => value.Length <= Limits.AttributeBytes
        ? value.ReadSerializedString()
        : throw LimitExceededException.For("an attribute's value", Limits.AttributeBytes, "bytes");

    private static string?[] ReadStrings(ref BlobReader value)
    {
        string?[] strings = new string?[ReadLength(ref value)];
        for (int i = 0; i < strings.Length; i++)
        {
            strings[i] = ReadText(ref value);
        }

        return strings;
    }

    private static int ReadLength(ref BlobReader value)
    {
        int length = Math.Max(0, value.ReadInt32());
        return length <= value.RemainingBytes
            ? TypeSig.CheckParts(length)
            : throw new BadImageFormatException($"an attribute claims {length} items and has {value.RemainingBytes} bytes left");
    }

    /// <summary>Finds the attribute and leaves <paramref name="value"/> at its first argument.</summary>
    private AttributeConstructor? Open(KnownAttribute kind, out BlobReader value)
    {
        value = default;
        if (!Has(kind))
        {
            return null;
        }

        foreach (CustomAttributeHandle row in _rows)
        {
            CustomAttribute attribute = _module.Reader.GetCustomAttribute(row);
            AttributeConstructor constructor = _module.Attributes.Classify(attribute.Constructor);
            if (constructor.Kind == kind)
            {
                value = _module.Reader.GetBlobReader(attribute.Value);
                return value.Length >= 2 && value.ReadUInt16() == 1 ? constructor : null;
            }
        }

        return null;
    }
}
