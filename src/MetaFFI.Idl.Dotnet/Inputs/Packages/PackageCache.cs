using NuGet.Frameworks;
using NuGet.Versioning;

namespace MetaFFI.Idl.Dotnet.Inputs.Packages;

/// <summary>The local folder of restored packages: <c>id/version/</c>, in lower case.</summary>
internal sealed class PackageCache(string root)
{
    private const int MostDependencies = 1000;

    public string Root => root;

    /// <summary>Letters, digits and <c>._-</c>, so that no id can leave the cache.</summary>
    public static bool IsValidId(string id) =>
        id.Length is > 0 and <= 200 && id[0] != '.' && id.All(c => char.IsLetterOrDigit(c) || c is '.' or '_' or '-');

    /// <summary>Newest first, releases before previews. A folder without its manifest is a restore that did not finish.</summary>
    public IEnumerable<(NuGetVersion Version, string Folder)> VersionsOf(string id) => IsValidId(id)
        ? Machine.Versions(Path.Join(root, id.ToLowerInvariant()))
            .Where(each => File.Exists(Path.Join(each.Folder, id.ToLowerInvariant() + ".nuspec")))
        : [];

    /// <summary>The assemblies of the dependencies that are here, and of theirs, nearest first. Each is opened only when reached.</summary>
    public IEnumerable<InputFile> AssembliesOfDependencies(Nuspec nuspec, NuGetFramework target)
    {
        var seen = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        var pending = new Queue<PackageDependency>(nuspec.DependenciesFor(target));
        while (seen.Count < MostDependencies && pending.TryDequeue(out PackageDependency? dependency))
        {
            if (!seen.Add(dependency.Id) || Open(dependency) is not { } package)
            {
                continue;
            }

            foreach (InputFile file in package.ImplementationFor(target) ?? package.ImplementationFor(Frameworks.Current) ?? [])
            {
                yield return file;
            }

            foreach (PackageDependency next in Nuspec.Read(package.NuspecFile, _ => { }).DependenciesFor(target))
            {
                pending.Enqueue(next);
            }
        }
    }

    /// <summary>The lowest version in range, as a restore takes; with none in range, the newest is still the best guess.</summary>
    private Package? Open(PackageDependency dependency)
    {
        (NuGetVersion Version, string Folder)[] versions = [.. VersionsOf(dependency.Id)];
        string? folder = versions.Where(each => dependency.Range.Satisfies(each.Version)).OrderBy(each => each.Version).Concat(versions)
            .Select(each => each.Folder).FirstOrDefault();
        try
        {
            return folder is null ? null : new Package(FileTree.OfFolder(folder, _ => { }));
        }
        catch (ExtractionException)
        {
            // Unreadable counts as absent: what it would have defined is tagged unresolved.
            return null;
        }
    }
}
