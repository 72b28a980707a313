namespace MetaFFI.Runtime.Dotnet.Xllr;

/// <summary>MetaFFI's <c>metaffi_type</c>.</summary>
[Flags]
internal enum HostType : ulong
{
    None = 0,
    Float64 = 1 << 0,
    Float32 = 1 << 1,
    Int8 = 1 << 2,
    Int16 = 1 << 3,
    Int32 = 1 << 4,
    Int64 = 1 << 5,
    UInt8 = 1 << 6,
    UInt16 = 1 << 7,
    UInt32 = 1 << 8,
    UInt64 = 1 << 9,
    Bool = 1 << 10,
    String8 = 1 << 12,
    String16 = 1 << 13,
    String32 = 1 << 14,
    Handle = 1 << 15,
    Array = 1 << 16,
    Size = 1 << 18,
    Char8 = 1 << 19,
    Char16 = 1 << 20,
    Char32 = 1 << 21,
    Any = 1 << 22,
    Null = 1 << 23,
    Callable = 1 << 24,
    Packed = 1 << 25,
}

internal static class HostTypeFacts
{
    private const HostType Numbers = HostType.Bool - 1 | HostType.Size;

    extension(HostType type)
    {
        public bool IsArray => (type & HostType.Array) != 0;

        public bool IsPacked => (type & HostType.Packed) != 0;

        /// <summary>Go tags a mixed list with no element type at all.</summary>
        public HostType Element => (type & ~(HostType.Array | HostType.Packed)) is var element and not 0 ? element : HostType.Any;

        public bool IsNumber => type != 0 && (type & ~Numbers) == 0;

        public bool IsString => type is HostType.String8 or HostType.String16 or HostType.String32;

        public bool IsChar => type is HostType.Char8 or HostType.Char16 or HostType.Char32;

        /// <summary>As the IDL spells it.</summary>
        public string Name => type.Element.ToString().ToLowerInvariant() + (type.IsArray ? "_array" : "");
    }
}
