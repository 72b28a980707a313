namespace MetaFFI.Idl.Dotnet.Inputs;

/// <summary>Paths as people type them.</summary>
internal static class UserPaths
{
    /// <exception cref="ExtractionException">The system takes it for no path at all, as Windows does one of spaces.</exception>
    public static string Full(string path)
    {
        try
        {
            return Path.TrimEndingDirectorySeparator(Path.GetFullPath(OperatingSystem.IsWindows() ? WithoutVerbatimPrefix(path) : path));
        }
        catch (Exception error) when (error is ArgumentException or IOException)
        {
            throw ExtractionException.For($"'{path}'", "no such file or folder: this is not a valid path", error);
        }
    }

    /// <summary>Behind <c>\\?\</c> neither <c>..</c> nor <c>/</c> means anything. .NET puts it back where a path is long.</summary>
    private static string WithoutVerbatimPrefix(string path) => path switch
    {
        ['\\', '\\', '?', '\\', _, ':', ..] => path[4..],
        _ when path.StartsWith(@"\\?\UNC\", StringComparison.OrdinalIgnoreCase) => @"\" + path[7..],
        _ => path,
    };
}
