using NuGet.Versioning;

namespace MetaFFI.Idl.Dotnet.Inputs.Files;

/// <summary>
/// Looks through folders that need not be there. Lists are in ordinal order, and empty where one is missing or unreadable.
/// </summary>
internal static class Folders
{
    private static readonly EnumerationOptions InAnyCase = new() { MatchCasing = MatchCasing.CaseInsensitive, AttributesToSkip = 0 };

    /// <summary>Windows and macOS ignore case in paths, unless a volume is set up otherwise.</summary>
    public static StringComparison PathComparison =>
        OperatingSystem.IsWindows() || OperatingSystem.IsMacOS() ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal;

    public static StringComparer PathComparer => StringComparer.FromComparison(PathComparison);

    public static bool IsInside(string path, string folder) =>
        path.StartsWith(Path.EndsInDirectorySeparator(folder) ? folder : folder + Path.DirectorySeparatorChar, PathComparison);

    public static IEnumerable<string> AndParents(string? folder)
    {
        for (; folder is not null; folder = Path.GetDirectoryName(folder))
        {
            yield return folder;
        }
    }

    public static string[] Subfolders(string folder, string pattern = "*") =>
        List(folder, () => Directory.GetDirectories(folder, pattern, InAnyCase));

    public static string[] Files(string folder, string pattern) => List(folder, () => Directory.GetFiles(folder, pattern, InAnyCase));

    /// <summary>The subfolders that are named as versions, newest first, but releases before previews.</summary>
    public static IEnumerable<(NuGetVersion Version, string Folder)> Versions(string folder) =>
        from subfolder in Subfolders(folder)
        let version = NuGetVersion.TryParse(Path.GetFileName(subfolder), out NuGetVersion? parsed) ? parsed : null
        where version is not null
        orderby version.IsPrerelease, version descending
        select (version, subfolder);

    private static string[] List(string folder, Func<string[]> list)
    {
        try
        {
            return Directory.Exists(folder) ? [.. list().Order(StringComparer.Ordinal)] : [];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }
}
