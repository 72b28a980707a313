using MetaFFI.Idl.Dotnet.Inputs.Packages;
using NuGet.Frameworks;

namespace MetaFFI.Idl.Dotnet.Inputs;

/// <summary>
/// The package that an input is, or is a file of. <c>Build</c> chooses its own files, and <c>Consumer</c> those of others.
/// </summary>
internal sealed record InputPackage(string Id, Nuspec Nuspec, LibraryFiles Files, NuGetFramework Build, NuGetFramework Consumer)
{
    public static InputPackage Whole(Package package, string? framework, Machine machine, Action<string> warn)
    {
        NuGetFramework consumer = package.ChooseConsumer(framework);
        return Of(package, consumer, consumer, machine, warn);
    }

    /// <summary>For a file or folder under <c>lib/</c>, <c>ref/</c> or <c>runtimes/</c> of a restored package.</summary>
    public static InputPackage? Around(string path, string packageFolder, Machine machine)
    {
        string folder = Directory.Exists(path) ? path : Path.GetDirectoryName(path) ?? path;
        NuGetFramework build = Frameworks.Parse(Path.GetFileName(folder));
        if (!build.IsSpecificFramework || PackageCache.Open(packageFolder) is not { } package)
        {
            return null;
        }

        return Of(package, build, Frameworks.Nearest(Frameworks.Current, [build]) is null ? build : Frameworks.Current, machine, _ => { });
    }

    /// <summary>Its own files, then those of its dependencies, with what a restore would keep from the compiler last.</summary>
    public IReadOnlyList<LibraryFiles> WithDependencies(PackageCache cache, FrameworkFolders frameworks, Machine machine) =>
        [Files, .. ResolveGraph(cache, frameworks, machine).OrderBy(each => each.Flow != AssetFlow.All).Select(each => each.Files)];

    public List<(LibraryFiles Files, AssetFlow Flow)> ResolveGraph(PackageCache cache, FrameworkFolders frameworks, Machine machine) =>
        new PackageGraph(cache, Consumer, machine.Runtimes, frameworks.Provides).Resolve(Id, Nuspec.DependenciesFor(Build));

    private static InputPackage Of(Package package, NuGetFramework build, NuGetFramework consumer, Machine machine, Action<string> warn)
    {
        var nuspec = Nuspec.Read(package.NuspecFile, warn);
        string id = Path.GetFileNameWithoutExtension(package.NuspecFile?.Name ?? "");
        return new InputPackage(id, nuspec, package.Select(id, build, machine.Runtimes, nuspec), build, consumer);
    }
}
