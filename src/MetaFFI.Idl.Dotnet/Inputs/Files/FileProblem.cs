using MetaFFI.Idl.Dotnet.Bounds;

namespace MetaFFI.Idl.Dotnet.Inputs.Files;

internal static class FileProblem
{
    /// <summary>The cause in plain words, or null where the exception is not about the file.</summary>
    public static string? Describe(Exception error) => error switch
    {
        FileNotFoundException or DirectoryNotFoundException => "no such file or folder",
        UnauthorizedAccessException => "cannot be read: permission denied",
        EndOfStreamException => "the file was truncated, before or while it was read",
        LimitExceededException => $"refused: {error.Message}",
        InvalidDataException => $"damaged archive: {error.Message}",
        IOException => $"cannot be read: {error.Message}",
        _ => null,
    };
}
