using MetaFFI.Idl.Dotnet.Inputs.Files;
using NuGet.Versioning;

namespace MetaFFI.Idl.Dotnet.Inputs.Packages;

/// <summary>The local folders of restored packages, each of <c>id/version/</c> in lower case. The first that has one wins.</summary>
internal sealed class PackageCache(IReadOnlyList<string> roots)
{
    public IReadOnlyList<string> Roots => roots;

    /// <summary>Letters, digits and <c>._-</c>, so that no id can leave the cache.</summary>
    public static bool IsValidId(string id) =>
        id.Length is > 0 and <= 200 && id[0] != '.' && id.All(c => char.IsLetterOrDigit(c) || c is '.' or '_' or '-');

    /// <summary>The folder of the restored package that a file or folder is part of, if it is part of one.</summary>
    public static string? PackageAround(string path)
    {
        const int DeepestAsset = 5;
        DirectoryInfo? folder = new(path);
        for (int level = 0; level <= DeepestAsset && folder?.Parent is { } id; level++, folder = id)
        {
            if (NuGetVersion.TryParse(folder.Name, out _) && File.Exists(Path.Join(folder.FullName, id.Name + ".nuspec")))
            {
                return folder.FullName;
            }
        }

        return null;
    }

    /// <summary>Null where it cannot be read, which counts as absent: what it would have defined is tagged unresolved.</summary>
    public static Package? Open(string folder)
    {
        try
        {
            return new Package(FileTree.OfFolder(folder, _ => { }));
        }
        catch (ExtractionException)
        {
            return null;
        }
    }

    /// <summary>Newest first, releases before previews. A folder without its manifest is a restore that did not finish.</summary>
    public IEnumerable<(NuGetVersion Version, string Folder)> VersionsOf(string id) =>
        roots.Where(_ => IsValidId(id))
            .SelectMany(root => Folders.Versions(Path.Join(root, id.ToLowerInvariant())))
            .Where(each => File.Exists(Path.Join(each.Folder, id.ToLowerInvariant() + ".nuspec")))
            .DistinctBy(each => each.Version)
            .OrderBy(each => each.Version.IsPrerelease).ThenByDescending(each => each.Version);

    /// <summary>The lowest version in range, as a restore takes; with none in range, the newest is still the best guess.</summary>
    public string? FolderFor(string id, VersionRange range)
    {
        (NuGetVersion Version, string Folder)[] versions = [.. VersionsOf(id)];
        bool takesPreviews = range.MinVersion is { IsPrerelease: true } || range.MaxVersion is { IsPrerelease: true };
        return versions.Where(each => range.Satisfies(each.Version) && (takesPreviews || !each.Version.IsPrerelease))
            .OrderBy(each => each.Version).Concat(versions).Select(each => each.Folder).FirstOrDefault();
    }
}
