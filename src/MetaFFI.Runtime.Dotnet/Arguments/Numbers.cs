using System.Runtime.CompilerServices;

namespace MetaFFI.Runtime.Dotnet.Arguments;

/// <summary>
/// Any number is accepted for any other where the value fits. A real fits a narrower real by rounding, as a literal does.
/// </summary>
internal static class Numbers
{
    public static bool IsInteger(object? value) =>
        value is long or int or byte or sbyte or short or ushort or uint or ulong or nint or nuint;

    public static bool IsNumber(object? value) => value is ValueType && (value is double or float || IsInteger(value));

    /// <summary>Whether <see cref="Convert"/> knows the type.</summary>
    public static bool IsTarget(Type type) => (type.IsPrimitive && type != typeof(bool)) || type.IsEnum || type == typeof(decimal);

    /// <summary>A host may have only 64-bit integers, but in C# 5 is an int.</summary>
    public static Type LiteralTypeOf(object number) =>
        number is long and >= int.MinValue and <= int.MaxValue ? typeof(int) : number.GetType();

    /// <summary>Boxes an integer as its literal in C# would be: as the first of int, uint and long that holds it.</summary>
    public static object AsLiteral(long number) => number switch
    {
        >= int.MinValue and <= int.MaxValue => (int)number,
        > 0 and <= uint.MaxValue => (uint)number,
        _ => (object)number,
    };

    /// <summary>An array of ints where that is what each would be.</summary>
    public static Array? AsLiterals(long[]? numbers) => numbers switch
    {
        null => null,
        _ when numbers.AsSpan().ContainsAnyExceptInRange(int.MinValue, int.MaxValue) => Array.ConvertAll(numbers, AsLiteral),
        _ => Array.ConvertAll(numbers, number => (int)number),
    };

    /// <summary>The bits of a number, in the low end.</summary>
    public static long BitsOf(object value) => value switch
    {
        double real => BitConverter.DoubleToInt64Bits(real),
        float real => BitConverter.SingleToInt32Bits(real),
        _ => (long)(AsInteger(value) ?? 0),
    };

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

    public static NumberRange RangeOf(object value) => value switch
    {
        long integer => RangeOf(integer),
        int integer => RangeOf((long)integer),
        double real => RangeOf(real),
        float real => RangeOf((double)real),
        _ => AsInteger(value) is { } integer && integer <= long.MaxValue ? RangeOf((long)integer) : NumberRange.UInt64 | NumberRange.Reals,
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NumberRange RangeOf(long integer)
    {
        const NumberRange Unsigned = NumberRange.Byte | NumberRange.UInt16 | NumberRange.UInt32 | NumberRange.UInt64;

        // The flags go by size, so each type that holds it is followed by others that do.
        NumberRange narrowest = integer switch
        {
            >= sbyte.MinValue and <= sbyte.MaxValue => NumberRange.SByte,
            >= 0 and <= byte.MaxValue => NumberRange.Byte,
            >= short.MinValue and <= short.MaxValue => NumberRange.Int16,
            >= 0 and <= ushort.MaxValue => NumberRange.UInt16,
            >= int.MinValue and <= int.MaxValue => NumberRange.Int32,
            >= 0 and <= uint.MaxValue => NumberRange.UInt32,
            _ => NumberRange.Int64,
        };
        NumberRange range = NumberRange.All & ~(narrowest - 1);
        return integer < 0 ? range & ~Unsigned : range;
    }

    public static NumberRange RangeOf(double real)
    {
        const double PastLong = 9223372036854775808.0;
        if (double.IsInteger(real) && real is >= -PastLong and < 2 * PastLong)
        {
            return real < PastLong ? RangeOf((long)real) : NumberRange.UInt64 | NumberRange.Reals;
        }

        bool fitsSingle = float.IsInfinity((float)real) == double.IsInfinity(real);
        bool fitsDecimal = Math.Abs(real) < (double)decimal.MaxValue;
        return NumberRange.Double | (fitsSingle ? NumberRange.Single : 0) | (fitsDecimal ? NumberRange.Decimal : 0);
    }

    /// <summary>Whether a number of that range fits the type. An enum and a char count as their numbers.</summary>
    public static bool Holds(Type type, NumberRange range) => IsTarget(type) && (range & FlagOf(type)) != 0;

    /// <summary>C#'s implicit numeric conversions (ECMA-334 10.2.3), with those of native integers.</summary>
    public static bool Widens(Type from, Type to)
    {
        if (!IsTarget(from) || !IsTarget(to) || from.IsEnum || to.IsEnum || to == typeof(char) || from == to)
        {
            return false;
        }

        // C# must allow for a native integer of either size: it takes what 32 bits hold, and gives what 64 do.
        NumberRange wanted = to == typeof(nint) ? NumberRange.Int32 : to == typeof(nuint) ? NumberRange.UInt32 : FlagOf(to);
        NumberRange held = FlagOf(from) switch
        {
            NumberRange.SByte => RangeOf((long)sbyte.MinValue),
            NumberRange.Byte => RangeOf((long)byte.MaxValue),
            NumberRange.Int16 => RangeOf((long)short.MinValue),
            NumberRange.UInt16 => RangeOf((long)ushort.MaxValue),
            NumberRange.Int32 => RangeOf((long)int.MinValue),
            NumberRange.UInt32 => RangeOf((long)uint.MaxValue),
            NumberRange.Int64 => RangeOf(long.MinValue),
            NumberRange.UInt64 => NumberRange.UInt64 | NumberRange.Reals,
            NumberRange.Single => NumberRange.Double,
            _ => NumberRange.None,
        };
        return (held & wanted) != 0;
    }

    private static NumberRange FlagOf(Type type) => Type.GetTypeCode(type) switch
    {
        TypeCode.Char => NumberRange.UInt16,
        >= TypeCode.SByte and <= TypeCode.Decimal and var code => (NumberRange)(1 << (code - TypeCode.SByte)),
        _ => type == typeof(nint) ? NumberRange.Int64 : NumberRange.UInt64,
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
