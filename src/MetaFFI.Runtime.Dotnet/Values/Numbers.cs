using MetaFFI.Runtime.Dotnet.Abi;

namespace MetaFFI.Runtime.Dotnet.Values;

/// <summary>
/// Any number is accepted for any other where the value fits. A real fits a narrower real by rounding, as a literal does.
/// </summary>
internal static class Numbers
{
    public static bool IsInteger(object? value) =>
        value is long or int or byte or sbyte or short or ushort or uint or ulong or nint or nuint;

    public static bool IsNumber(object? value) => value is double or float || IsInteger(value);

    /// <summary>Whether <see cref="Convert"/> knows the type.</summary>
    public static bool IsTarget(Type type) => (type.IsPrimitive && type != typeof(bool)) || type.IsEnum || type == typeof(decimal);

    /// <summary>The value as C# would type it in source: Python has only long, but there 5 is an int.</summary>
    public static object AsLiteral(object value) => value is long number and >= int.MinValue and <= int.MaxValue ? (int)number : value;

    public static object Read(in Slot slot) => slot.Type switch
    {
        HostType.Int64 => slot.As<long>(),
        HostType.Float64 => slot.As<double>(),
        HostType.Int32 => slot.As<int>(),
        HostType.Float32 => slot.As<float>(),
        HostType.Int8 => slot.As<sbyte>(),
        HostType.Int16 => slot.As<short>(),
        HostType.UInt8 => slot.As<byte>(),
        HostType.UInt16 => slot.As<ushort>(),
        HostType.UInt32 => slot.As<uint>(),
        _ => (object)slot.As<ulong>(),
    };

    /// <summary><paramref name="value"/> is of the .NET type that <paramref name="type"/> stands for.</summary>
    public static void Write(ref Slot slot, HostType type, object value)
    {
        long bits = value switch
        {
            double real => BitConverter.DoubleToInt64Bits(real),
            float real => BitConverter.SingleToInt32Bits(real),
            _ => (long)(AsInteger(value) ?? 0),
        };
        slot.Set(type, bits);
    }

    /// <summary>Null where the value is no number, or does not fit.</summary>
    public static object? Convert(object value, Type target)
    {
        if (value.GetType() == target)
        {
            return value;
        }

        TypeCode code = Type.GetTypeCode(target);
        object? converted = code switch
        {
            TypeCode.Double => AsReal(value),
            TypeCode.Single => AsReal(value) is { } real && float.IsInfinity((float)real) == double.IsInfinity(real) ? (float)real : null,
            TypeCode.Decimal => AsDecimal(value),
            _ => AsInteger(value) is { } integer ? Narrow(integer, code, target) : null,
        };
        return converted is not null && target.IsEnum ? Enum.ToObject(target, converted) : converted;
    }

    /// <summary>The same for two numbers only if every type that holds one holds the other.</summary>
    public static int RangeOf(object value)
    {
        if (AsInteger(value) is not { } integer)
        {
            return (AsDecimal(value) is null ? 1 : 0) + (Convert(value, typeof(float)) is null ? 2 : 0) - 4;
        }

        int bits = 128 - (int)Int128.LeadingZeroCount(integer < 0 ? ~integer : integer);
        int limit = bits switch { <= 7 => 7, 8 => 8, <= 15 => 15, 16 => 16, <= 31 => 31, 32 => 32, <= 63 => 63, _ => 64 };
        return (limit * 2) + (integer < 0 ? 1 : 0);
    }

    /// <summary>C#'s implicit numeric conversions.</summary>
    public static bool Widens(Type from, Type to)
    {
        if (!IsTarget(from) || !IsTarget(to) || from.IsEnum || to.IsEnum || to == typeof(char) || from == to)
        {
            return false;
        }

        if (LimitsOf(from) is not var (least, most))
        {
            return from == typeof(float) && to == typeof(double);
        }

        // A native integer is as wide as long here, but C# counts it as the narrower.
        bool isNative = to == typeof(nint) || to == typeof(nuint);
        return Convert(least, to) is not null && Convert(most, to) is not null && !(isNative && most is long or ulong);
    }

    private static (object Least, object Most)? LimitsOf(Type type) => Type.GetTypeCode(type) switch
    {
        TypeCode.SByte => (sbyte.MinValue, sbyte.MaxValue),
        TypeCode.Byte => (byte.MinValue, byte.MaxValue),
        TypeCode.Int16 => (short.MinValue, short.MaxValue),
        TypeCode.UInt16 or TypeCode.Char => (ushort.MinValue, ushort.MaxValue),
        TypeCode.Int32 => (int.MinValue, int.MaxValue),
        TypeCode.UInt32 => (uint.MinValue, uint.MaxValue),
        TypeCode.Int64 => (long.MinValue, long.MaxValue),
        TypeCode.UInt64 => (ulong.MinValue, ulong.MaxValue),
        TypeCode.Object => type == typeof(nint) ? (nint.MinValue, nint.MaxValue) : (nuint.MinValue, nuint.MaxValue),
        _ => null,
    };

    private static Int128? AsInteger(object value) => value switch
    {
        long integer => integer,
        int integer => integer,
        double or float => AsReal(value) is { } real && double.IsInteger(real) && Math.Abs(real) <= ulong.MaxValue ? (Int128)real : null,
        decimal exact => decimal.IsInteger(exact) ? (Int128)exact : null,
        nint integer => integer,
        nuint integer => integer,
        char character => character,
        IConvertible other and not (string or DateTime or DBNull) when value is Enum || value.GetType().IsPrimitive =>
            other.GetTypeCode() == TypeCode.UInt64 ? other.ToUInt64(null) : other.ToInt64(null),
        _ => null,
    };

    private static double? AsReal(object value) => value switch
    {
        double real => real,
        float real => real,
        decimal exact => (double)exact,
        _ => AsInteger(value) is { } integer ? (double)integer : null,
    };

    /// <summary>A real keeps all the digits that it prints with; the cast would keep fifteen.</summary>
    private static decimal? AsDecimal(object value)
    {
        if (value is not (double or float))
        {
            return AsInteger(value) is { } integer ? (decimal)integer : null;
        }

        var culture = System.Globalization.CultureInfo.InvariantCulture;
        string? digits = System.Convert.ToString(value, culture);
        return decimal.TryParse(digits, System.Globalization.NumberStyles.Float, culture, out decimal exact) ? exact : null;
    }

    private static object? Narrow(Int128 value, TypeCode code, Type target) => code switch
    {
        TypeCode.Int32 when value == (int)value => (int)value,
        TypeCode.Int64 when value == (long)value => (long)value,
        TypeCode.SByte when value == (sbyte)value => (sbyte)value,
        TypeCode.Int16 when value == (short)value => (short)value,
        TypeCode.Byte when value == (byte)value => (byte)value,
        TypeCode.UInt16 when value == (ushort)value => (ushort)value,
        TypeCode.UInt32 when value == (uint)value => (uint)value,
        TypeCode.UInt64 when value == (ulong)value => (ulong)value,
        TypeCode.Char when value == (char)value => (char)value,
        TypeCode.Object when target == typeof(nint) && value == (nint)value => (nint)value,
        TypeCode.Object when target == typeof(nuint) && value == (nuint)value => (nuint)value,
        _ => null,
    };
}
