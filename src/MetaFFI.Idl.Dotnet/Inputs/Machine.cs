using NuGet.Versioning;

namespace MetaFFI.Idl.Dotnet.Inputs;

/// <summary>Where this machine keeps .NET and NuGet packages. Either may be absent.</summary>
internal sealed class Machine
{
    private const string DotnetRootVariable = "DOTNET_ROOT";
    private const string PackagesVariable = "NUGET_PACKAGES";

    private readonly Func<string, string?> _environment;
    private readonly Lazy<string?> _dotnetRoot;
    private readonly Lazy<string[]> _sharedFrameworks;
    private readonly Lazy<string[]> _referencePacks;

    public Machine(Func<string, string?> environment)
    {
        _environment = environment;
        _dotnetRoot =
            new(() => Folder(DotnetRootVariable) ?? UsualRoots().FirstOrDefault(root => Directory.Exists(Path.Join(root, "shared"))));
        _sharedFrameworks = new(() => [.. Products("shared", "*").Select(framework => NewestVersion(framework)).OfType<string>()]);
        _referencePacks = new(() => [.. Products("packs", "*.Ref").Select(pack => ReferenceFolder(NewestVersion(pack))).OfType<string>()]);
    }

    public string? DotnetRoot => _dotnetRoot.Value;

    /// <summary>The newest version of each, the base framework first.</summary>
    public IReadOnlyList<string> SharedFrameworks => _sharedFrameworks.Value;

    public IReadOnlyList<string> ReferencePacks => _referencePacks.Value;

    public string PackageCache => Folder(PackagesVariable) ?? Path.Join(Home, ".nuget", "packages");

    private string? Home => Folder(OperatingSystem.IsWindows() ? "USERPROFILE" : "HOME");

    /// <summary>Subfolders in ordinal order; none where the folder is missing or unreadable.</summary>
    public static string[] Subfolders(string folder, string pattern = "*")
    {
        try
        {
            return Directory.Exists(folder) ? [.. Directory.GetDirectories(folder, pattern).Order(StringComparer.Ordinal)] : [];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }

    /// <summary>The subfolders that are named as versions, newest first, but releases before previews.</summary>
    public static IEnumerable<(NuGetVersion Version, string Folder)> Versions(string folder) =>
        from subfolder in Subfolders(folder)
        let version = NuGetVersion.TryParse(Path.GetFileName(subfolder), out NuGetVersion? parsed) ? parsed : null
        where version is not null
        orderby version.IsPrerelease, version descending
        select (version, subfolder);

    /// <summary>The reference pack that documents a file of a shared framework, in whichever installation.</summary>
    public string? ReferencePackFor(string assemblyPath)
    {
        if (new FileInfo(assemblyPath).Directory is not { Parent.Parent: { Name: "shared", Parent: { } root } } folder
            || !NuGetVersion.TryParse(folder.Name, out NuGetVersion? version))
        {
            return null;
        }

        string pack = folder.Parent.Name + ".Ref";
        return ReferenceFolder(NewestVersion(Path.Join(root.FullName, "packs", pack), version)
            ?? NewestVersion(Path.Join(PackageCache, pack.ToLowerInvariant()), version));
    }

    /// <summary>Whether every .NET installation has this file, so that nobody needs to ship it.</summary>
    public bool IsPartOfDotnet(string path) =>
        DotnetRoot is { } root && (FileTree.IsInside(path, Path.Join(root, "shared")) || FileTree.IsInside(path, Path.Join(root, "packs")));

    /// <summary>Writes the path with <c>${NUGET_PACKAGES}</c> or <c>${DOTNET_ROOT}</c>, so that it holds on another machine.</summary>
    public string Abbreviate(string path)
    {
        foreach (string variable in (string[])[PackagesVariable, DotnetRootVariable])
        {
            if (Folder(variable) is { } folder && FileTree.IsInside(path, folder))
            {
                return $"${{{variable}}}{Path.DirectorySeparatorChar}{Path.GetRelativePath(folder, path)}";
            }
        }

        return path;
    }

    private static string? NewestVersion(string folder, NuGetVersion? sameMinorAs = null) => Versions(folder)
        .Where(each => sameMinorAs is null || (each.Version.Major, each.Version.Minor) == (sameMinorAs.Major, sameMinorAs.Minor))
        .Select(each => each.Folder).FirstOrDefault();

    private static string? ReferenceFolder(string? pack) => pack is null ? null : Subfolders(Path.Join(pack, "ref")).LastOrDefault();

    private IEnumerable<string> Products(string kind, string pattern) => DotnetRoot is null
        ? []
        : Subfolders(Path.Join(DotnetRoot, kind), pattern)
            .OrderBy(folder => !Path.GetFileName(folder).StartsWith("Microsoft.NETCore.App", StringComparison.Ordinal));

    private string? Folder(string variable) =>
        _environment(variable) is { Length: > 0 } value ? Path.TrimEndingDirectorySeparator(Path.GetFullPath(value)) : null;

    private IEnumerable<string> UsualRoots()
    {
        foreach (string folder in (_environment("PATH") ?? "").Split(Path.PathSeparator).Where(Path.IsPathFullyQualified))
        {
            string command = Path.Join(folder, OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet");
            if (File.Exists(command) && Path.GetDirectoryName(ResolvedPath.Of(command)) is { } root)
            {
                yield return root;
            }
        }

        string?[] parents = OperatingSystem.IsWindows()
            ? [Folder("ProgramFiles")]
            : ["/usr/share", "/usr/lib", "/usr/lib64", "/usr/local/share"];
        foreach (string parent in parents.OfType<string>())
        {
            yield return Path.Join(parent, "dotnet");
        }

        if (Home is { } home)
        {
            yield return Path.Join(home, ".dotnet");
        }
    }
}
