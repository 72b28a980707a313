namespace MetaFFI.Idl.Dotnet.Bounds;

/// <summary>What keeps memory and stack bounded on any input. docs/robustness.md lists the same figures.</summary>
internal static class Limits
{
    // Files
    public const long FileBytes = 1L << 30;
    public const long UnpackedPackageBytes = 8L << 30;
    public const int ArchiveDirectoryBytes = 8 << 20;

    /// <summary>Holds for archive entries above <see cref="FreelyPackedBytes"/>.</summary>
    public const int CompressionRatio = 200;
    public const long FreelyPackedBytes = 16L << 20;

    /// <summary>A <c>.nuspec</c>, a <c>.deps.json</c>, a <c>nuget.config</c> or a <c>project.assets.json</c>.</summary>
    public const int ManifestBytes = 16 << 20;

    /// <summary>Fits the ABI's 32-bit lengths, signed or not, and a .NET array.</summary>
    public const long OutputBytes = 2_000_000_000;

    // Text in metadata
    public const int NameCharacters = 8192;
    public const int ConstantCharacters = 4 << 20;
    public const int AttributeBytes = 64 << 10;
    public const int SignatureCharacters = 1 << 20;

    /// <summary>One method's parameters, or one type's interfaces or type parameters.</summary>
    public const int ListCharacters = 8 << 20;

    /// <summary>One assembly's type names, or one type's members. Each also counts <see cref="CharactersPerItem"/>.</summary>
    public const int HeldCharacters = 64 << 20;
    public const int CharactersPerItem = 100;

    // Structure of metadata
    public const int SignatureDepth = 128;
    public const int SignatureParts = 16_384;
    public const int TypeNesting = 64;
    public const int InheritanceDepth = 256;
    public const int Supertypes = 4096;
    public const int References = 8192;
    public const int ForwarderHops = 32;

    /// <summary>The flat layout settles names among all members, even those that a filter leaves out.</summary>
    public const int FlatMembers = 16_000_000;

    // Documentation
    public const int CommentsPerFile = 4_000_000;
    public const int XmlDepth = 64;
    public const int CommentCharacters = 4 << 20;
    public const int RepeatedCommentParts = 256;
    public const int InheritDocHops = 32;
}
