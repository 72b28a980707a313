namespace MetaFFI.Idl.Dotnet.Model;

/// <summary>MetaFFI's types. Each is written as its name in lower case.</summary>
internal enum IdlKind : byte
{
    Bool,
    Int8,
    Int16,
    Int32,
    Int64,
    UInt8,
    UInt16,
    UInt32,
    UInt64,
    Float32,
    Float64,
    Char16,
    String8,
    String16,
    Size,
    Any,
    Handle,
    Callable,
}

/// <summary>A type, or with dimensions an array of it. The alias is the whole type as C# writes it.</summary>
internal readonly record struct IdlType(IdlKind Kind, int Dimensions, string Alias);
