namespace MetaFFI.Runtime.Dotnet.Arguments;

/// <summary>The types that hold a number's value. A real is held by a narrower real by rounding, as a literal is.</summary>
[Flags]
internal enum NumberRange : ushort
{
    None = 0,
    SByte = 1 << 0,
    Byte = 1 << 1,
    Int16 = 1 << 2,
    UInt16 = 1 << 3,
    Int32 = 1 << 4,
    UInt32 = 1 << 5,
    Int64 = 1 << 6,
    UInt64 = 1 << 7,
    Single = 1 << 8,
    Double = 1 << 9,
    Decimal = 1 << 10,
    Reals = Single | Double | Decimal,
    All = (1 << 11) - 1,
}
