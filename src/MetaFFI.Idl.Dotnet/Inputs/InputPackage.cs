using MetaFFI.Idl.Dotnet.Inputs.Installed;
using MetaFFI.Idl.Dotnet.Inputs.Packages;
using NuGet.Frameworks;

namespace MetaFFI.Idl.Dotnet.Inputs;

/// <summary>
/// The package that an input is, or is a file of. <c>Build</c> chooses its own files, and <c>Consumer</c> those of others.
/// </summary>
internal sealed record InputPackage(string Id, Nuspec Nuspec, LibraryFiles Files, NuGetFramework Build, NuGetFramework Consumer)
{
    public IReadOnlyList<string> OfferedFrameworks { get; private init; } = [];

    public static InputPackage Whole(Package package, string? framework, Installation installation, Action<string> warn)
    {
        NuGetFramework consumer = package.ChooseConsumer(framework);
        return Of(package, consumer, consumer, installation, warn) with { OfferedFrameworks = package.OfferedFrameworks };
    }

    /// <summary>For a file or folder under <c>lib/</c>, <c>ref/</c> or <c>runtimes/</c> of a restored package.</summary>
    public static InputPackage? Around(string path, string packageFolder, Installation installation)
    {
        string folder = Directory.Exists(path) ? path : Path.GetDirectoryName(path) ?? path;
        NuGetFramework build = Frameworks.Parse(Path.GetFileName(folder));
        if (!build.IsSpecificFramework || PackageCache.Open(packageFolder) is not { } package)
        {
            return null;
        }

        NuGetFramework consumer = Frameworks.Nearest(Frameworks.Current, [build]) is null ? build : Frameworks.Current;
        return Of(package, build, consumer, installation, _ => { });
    }

    /// <summary>Its own files, then those of its dependencies, with what a restore would keep from the compiler last.</summary>
    public IReadOnlyList<LibraryFiles> WithDependencies(PackageCache cache, FrameworkFolders frameworks, Installation installation) =>
        [Files, .. ResolveGraph(cache, frameworks, installation).OrderBy(each => each.Flow != AssetFlow.All).Select(each => each.Files)];

    public List<(LibraryFiles Files, AssetFlow Flow)> ResolveGraph(
        PackageCache cache, FrameworkFolders frameworks, Installation installation) =>
        new PackageGraph(cache, Consumer, installation.Runtimes, frameworks.Provides).Resolve(Id, Nuspec.DependenciesFor(Build));

    private static InputPackage Of(
        Package package, NuGetFramework build, NuGetFramework consumer, Installation installation, Action<string> warn)
    {
        var nuspec = Nuspec.Read(package.NuspecFile, warn);
        string id = Path.GetFileNameWithoutExtension(package.NuspecFile?.Name ?? "");
        return new InputPackage(id, nuspec, package.Select(id, build, installation.Runtimes, nuspec), build, consumer);
    }
}
