using System.Reflection.Metadata;

namespace MetaFFI.Idl.Dotnet.Metadata;

/// <summary>Types that are recognised by name, so that they need no core library. Primitives have their signature codes.</summary>
internal enum KnownType : byte
{
    None = 0,
    Void = SignatureTypeCode.Void,
    Boolean = SignatureTypeCode.Boolean,
    Char = SignatureTypeCode.Char,
    SByte = SignatureTypeCode.SByte,
    Byte = SignatureTypeCode.Byte,
    Int16 = SignatureTypeCode.Int16,
    UInt16 = SignatureTypeCode.UInt16,
    Int32 = SignatureTypeCode.Int32,
    UInt32 = SignatureTypeCode.UInt32,
    Int64 = SignatureTypeCode.Int64,
    UInt64 = SignatureTypeCode.UInt64,
    Single = SignatureTypeCode.Single,
    Double = SignatureTypeCode.Double,
    String = SignatureTypeCode.String,
    TypedReference = SignatureTypeCode.TypedReference,
    IntPtr = SignatureTypeCode.IntPtr,
    UIntPtr = SignatureTypeCode.UIntPtr,
    Object = SignatureTypeCode.Object,
    Decimal = 0x80,
    Nullable,
    Span,
    ReadOnlySpan,
    ValueTuple,
    Task,
    ValueTask,
    Enum,
    ValueType,
    MulticastDelegate,
    Disposable,
    ArgumentList,
    IsExternalInit,
}
