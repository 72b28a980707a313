using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Xllr;

/// <summary>Which MetaFFI type stands for which .NET type.</summary>
internal static class HostTypes
{
    /// <summary>What the class layout declares for it.</summary>
    public static HostType Of(Type type)
    {
        if (type.IsArray)
        {
            return Of(type.Element) | HostType.Array;
        }

        return Type.GetTypeCode(type) switch
        {
            TypeCode.Boolean => HostType.Bool,
            TypeCode.Char => HostType.Char16,
            TypeCode.SByte => HostType.Int8,
            TypeCode.Int16 => HostType.Int16,
            TypeCode.Int32 => HostType.Int32,
            TypeCode.Int64 => HostType.Int64,
            TypeCode.Byte => HostType.UInt8,
            TypeCode.UInt16 => HostType.UInt16,
            TypeCode.UInt32 => HostType.UInt32,
            TypeCode.UInt64 => HostType.UInt64,
            TypeCode.Single => HostType.Float32,
            TypeCode.Double => HostType.Float64,
            TypeCode.String => HostType.String8,
            _ when type == typeof(nint) => HostType.Int64,
            _ when type == typeof(nuint) => HostType.UInt64,
            _ when type == typeof(object) || type.IsGenericParameter || Nullable.GetUnderlyingType(type) is not null => HostType.Any,
            _ => HostType.Handle,
        };
    }

    /// <summary>The .NET type with the same bits as a MetaFFI number; null for anything else.</summary>
    public static Type? NumberFor(HostType type) => type switch
    {
        HostType.Int8 => typeof(sbyte),
        HostType.Int16 => typeof(short),
        HostType.Int32 => typeof(int),
        HostType.Int64 => typeof(long),
        HostType.UInt8 => typeof(byte),
        HostType.UInt16 => typeof(ushort),
        HostType.UInt32 => typeof(uint),
        HostType.UInt64 or HostType.Size => typeof(ulong),
        HostType.Float32 => typeof(float),
        HostType.Float64 => typeof(double),
        _ => null,
    };

    public static int DimensionsOf(Type type) => type.IsArray ? type.GetArrayRank() + DimensionsOf(type.Element) : 0;

    /// <summary>Whether a value of the type could cross as the declared one, in either direction.</summary>
    public static bool AreCompatible(Type type, HostType declared)
    {
        Type plain = Nullable.GetUnderlyingType(type) ?? type;
        HostType natural = Of(plain);
        bool mayHoldAnything = natural == HostType.Any || (natural == HostType.Handle && !plain.IsSealed && IsBaseOfValues(plain));
        return declared switch
        {
            HostType.Any or HostType.Handle or HostType.Null => true,
            _ when mayHoldAnything => true,
            HostType.Callable => plain.IsAssignableTo(typeof(Delegate)),
            { IsArray: true } => plain.IsArray && AreCompatible(plain.Element, plain.Element.IsArray ? declared : declared.Element),
            { IsNumber: true } => natural.IsNumber || natural is HostType.Char16 or HostType.Bool || plain == typeof(decimal),
            { IsChar: true } => natural == HostType.Char16,
            { IsString: true } => natural is HostType.String8 or HostType.Char16,
            _ => natural == declared,
        };
    }

    private static bool IsBaseOfValues(Type type) =>
        type.IsInterface || type == typeof(ValueType) || type == typeof(Enum) || type == typeof(Array);
}
