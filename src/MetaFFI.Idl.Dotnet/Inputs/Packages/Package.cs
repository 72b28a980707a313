using NuGet.Frameworks;

namespace MetaFFI.Idl.Dotnet.Inputs.Packages;

/// <summary>An assembly under <c>ref/</c>, <c>lib/</c> or <c>runtimes/&lt;runtime&gt;/lib/</c>.</summary>
internal sealed record PackageAsset(bool IsReference, string? Runtime, string FrameworkFolder, NuGetFramework Framework, InputFile File);

/// <summary>The layout of a NuGet package, packed or not.</summary>
internal sealed class Package(FileTree tree)
{
    /// <summary>What NuGet takes a file directly under <c>lib/</c> to be for.</summary>
    private const string AnyDotnetFramework = "net";

    private readonly PackageAsset[] _assets = ReadAssets(tree);

    public FileTree Tree => tree;

    public InputFile? NuspecFile => tree.Entries.FirstOrDefault(entry => entry.Segments.Length == 1 && entry.HasExtension(".nuspec"))?.File;

    public IReadOnlyList<PackageAsset> Assets => _assets;

    /// <summary>
    /// Null for any other tree. An archive needs a manifest or the layout. A folder needs a manifest and more, since a
    /// project's folder may have one too: the layout, or the file that a restore leaves.
    /// </summary>
    public static Package? Recognize(FileTree tree, bool isArchive)
    {
        var package = new Package(tree);
        bool hasManifest = package.NuspecFile is not null;
        bool hasLayout = package._assets.Any(asset => asset.Framework.IsSpecificFramework && asset.FrameworkFolder != AnyDotnetFramework);
        bool isRestored = tree.Entries.Any(entry => entry.RelativePath == ".nupkg.metadata");
        return (isArchive ? hasManifest || hasLayout : hasManifest && (hasLayout || isRestored)) ? package : null;
    }

    /// <summary>The framework asked for, else the best; null where the package has no assemblies.</summary>
    public NuGetFramework? ChooseFramework(string? requested)
    {
        if (_assets.Length == 0)
        {
            return null;
        }

        if (requested is null)
        {
            PackageAsset[] portable = Array.FindAll(_assets, asset => asset.Runtime is null);
            return Frameworks.Best([.. (portable.Length > 0 ? portable : _assets).Select(asset => asset.Framework).Distinct()]);
        }

        NuGetFramework wanted = Frameworks.Parse(requested);
        PackageAsset? match = Array.Find(_assets, asset =>
            asset.FrameworkFolder.Equals(requested, StringComparison.OrdinalIgnoreCase)
                || (!wanted.IsUnsupported && asset.Framework == wanted));
        return match?.Framework ?? throw Frameworks.NotOffered(tree.Path, requested, _assets.Select(asset => asset.FrameworkFolder));
    }

    /// <summary>What a compiler would be given.</summary>
    public IReadOnlyList<InputFile> SurfaceFor(NuGetFramework target) =>
        Nearest(target, asset => asset.IsReference) ?? Nearest(target, IsPortableImplementation) ?? ImplementationFor(target)
            ?? ForOtherRuntime(target) ?? [];

    /// <summary>What would run on this machine.</summary>
    public IReadOnlyList<InputFile>? ImplementationFor(NuGetFramework target) =>
        Frameworks.RuntimeIdentifiers().Select(runtime => Nearest(target, asset => asset.Runtime == runtime))
            .FirstOrDefault(files => files is not null)
        ?? Nearest(target, IsPortableImplementation);

    /// <summary>What would run elsewhere, 64-bit x86 for choice.</summary>
    public IReadOnlyList<InputFile>? ForOtherRuntime(NuGetFramework target) =>
        _assets.Select(asset => asset.Runtime).OfType<string>().Distinct().Take(Frameworks.MostOffered)
            .OrderBy(runtime => !runtime.EndsWith("-x64", StringComparison.Ordinal))
            .Select(runtime => Nearest(target, asset => asset.Runtime == runtime)).FirstOrDefault(files => files is not null);

    private static bool IsPortableImplementation(PackageAsset asset) => asset is { IsReference: false, Runtime: null };

    private static PackageAsset[] ReadAssets(FileTree tree)
    {
        var frameworks = new Dictionary<string, NuGetFramework>();
        return [.. tree.Entries.Where(entry => entry.LooksLikeAssembly && !entry.LooksLikeSatellite)
            .Select(entry => Array.ConvertAll(entry.Segments, segment => segment.ToLowerInvariant()) switch
            {
                [("lib" or "ref") and var kind, var folder, _] => Asset(kind == "ref", null, folder, entry),
                ["runtimes", var runtime, "lib", var folder, _] => Asset(false, runtime, folder, entry),
                ["lib", _] => Asset(false, null, AnyDotnetFramework, entry),
                _ => null,
            }).OfType<PackageAsset>()];

        PackageAsset Asset(bool isReference, string? runtime, string folder, TreeEntry entry) =>
            new(
                isReference, runtime, folder, frameworks.GetValueOrDefault(folder)
                    ?? (frameworks[folder] = Frameworks.Parse(folder)), entry.File);
    }

    private InputFile[]? Nearest(NuGetFramework target, Predicate<PackageAsset> isInGroup)
    {
        PackageAsset[] group = Array.FindAll(_assets, isInGroup);
        NuGetFramework? nearest = group.Length == 0 || group.Any(asset => asset.Framework == target)
            ? target
            : Frameworks.Nearest(target, group.Select(asset => asset.Framework));
        InputFile[] files = [.. group.Where(asset => asset.Framework == nearest).Select(asset => asset.File)];
        return files.Length > 0 ? files : null;
    }
}
