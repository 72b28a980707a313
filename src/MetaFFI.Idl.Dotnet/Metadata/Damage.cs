using MetaFFI.Idl.Dotnet.Bounds;

namespace MetaFFI.Idl.Dotnet.Metadata;

/// <summary>Tells what bad metadata throws from our own bugs, and words it.</summary>
internal static class Damage
{
    public const string WholeApi = "its public API";

    public static bool Is(Exception error) => error is BadImageFormatException or LimitExceededException;

    /// <summary>The error for damage that was met while reading <c>part</c> of a file, such as "type System.Uri".</summary>
    public static ExtractionException Report(string path, string part, Exception error) => ExtractionException.For(
        path,
        error is LimitExceededException ? $"refused in {part}: {error.Message}" : $"damaged metadata in {part}: {error.Message}",
        error);

    public static ExtractionException Report(DefinedType type, Exception error) =>
        Report(type.Module.Path, $"type {type.DottedName}", error);
}
