namespace MetaFFI.Idl.Dotnet.Metadata;

/// <summary>The attributes that we interpret. None of them needs another assembly to be decoded.</summary>
[Flags]
internal enum KnownAttribute
{
    None = 0,
    Obsolete = 1 << 0,
    Experimental = 1 << 1,
    Flags = 1 << 2,
    Extension = 1 << 3,
    ExtensionMarker = 1 << 4,
    Params = 1 << 5,
    IsReadOnly = 1 << 6,
    RequiresLocation = 1 << 7,
    IsByRefLike = 1 << 8,
    Nullable = 1 << 9,
    NullableContext = 1 << 10,
    Dynamic = 1 << 11,
    TupleElementNames = 1 << 12,
    DecimalConstant = 1 << 13,
    DateTimeConstant = 1 << 14,
    RequiredMember = 1 << 15,
    Pure = 1 << 16,
    UnmanagedCallersOnly = 1 << 17,
    FixedBuffer = 1 << 18,
    ReferenceAssembly = 1 << 19,
    TargetFramework = 1 << 20,
    AssemblyDescription = 1 << 21,
    TypeIdentifier = 1 << 22,
    TargetPlatform = 1 << 23,
    IsUnmanaged = 1 << 24,
    CompilerFeatureRequired = 1 << 25,
}
