using MetaFFI.Idl.Dotnet.Inputs.Files;
using NuGet.Frameworks;

namespace MetaFFI.Idl.Dotnet.Inputs.Packages;

/// <summary>What one library gives a consumer: to compile against, and to run.</summary>
internal sealed record LibraryFiles(
    string Name, IReadOnlyList<InputFile> Compile, IReadOnlyList<InputFile> Runtime, IReadOnlyList<InputFile> Native)
{
    /// <summary>Each is in a folder that is named after its culture.</summary>
    public IReadOnlyList<InputFile> Satellites { get; init; } = [];

    /// <summary>What its <c>references</c> leave out. A restore drops these, though the others may need them.</summary>
    public IReadOnlyList<InputFile> Unlisted { get; init; } = [];

    /// <summary>Whether it brings a framework beside the base one, such as ASP.NET Core.</summary>
    public bool HasFrameworkReferences { get; init; }

    public IReadOnlyList<PackageDependency> DependsOn { get; init; } = [];
}

/// <summary>The layout of a NuGet package, packed or not, and the files that a restore takes from it.</summary>
internal sealed class Package(FileTree tree)
{
    private readonly AssetFolder[] _folders = AssetFolder.ReadAll(tree);

    public FileTree Tree => tree;

    public InputFile? NuspecFile => tree.Entries.FirstOrDefault(entry => entry.Segments.Length == 1 && entry.HasExtension(".nuspec"))?.File;

    public bool HasAssemblies => Offered.Length > 0;

    /// <summary>Those that it has a build or a placeholder for.</summary>
    public string[] OfferedFrameworks => [.. _folders
        .Where(folder => folder.Framework.IsSpecificFramework && (folder.Assemblies.Length > 0 || folder.HasPlaceholder))
        .Select(folder => Frameworks.FolderNameOf(folder.Framework)).Distinct().Order(StringComparer.Ordinal)];

    private AssetFolder[] Offered => Array.FindAll(_folders, folder => folder.Assemblies.Length > 0);

    /// <summary>
    /// Null for any other tree. An archive needs a manifest or the layout. A folder needs a manifest and more, since a
    /// project's folder may have one too: the layout, or the file that a restore leaves.
    /// </summary>
    public static Package? Recognize(FileTree tree, bool isArchive)
    {
        var package = new Package(tree);
        bool hasManifest = package.NuspecFile is not null;
        bool hasLayout = package.Offered.Any(folder => folder.Framework.IsSpecificFramework && folder.Name != AssetFolder.Unnamed);
        bool isRestored = tree.Entries.Any(entry => entry.RelativePath == ".nupkg.metadata");
        return (isArchive ? hasManifest || hasLayout : hasManifest && (hasLayout || isRestored)) ? package : null;
    }

    /// <summary>The framework of the project that would use it: the one asked for, else the best that gets an assembly.</summary>
    public NuGetFramework ChooseConsumer(string? requested)
    {
        AssetFolder[] offered = Offered;
        if (requested is not null && offered.Length > 0)
        {
            AssetFolder? match = Array.Find(offered, folder => folder.Name.Equals(requested, StringComparison.OrdinalIgnoreCase))
                ?? Array.Find(offered, folder => Frameworks.IsMeantBy(folder.Framework, Frameworks.Parse(requested)));
            return match?.Framework ?? throw Frameworks.NotOffered(tree.Path, requested, offered.Select(folder => folder.Name));
        }

        AssetFolder[] portable = Array.FindAll(offered, folder => folder.Runtime is null);
        NuGetFramework[] frameworks = [.. (portable.Length > 0 ? portable : offered).Select(folder => folder.Framework).Distinct()];
        if (frameworks.Length == 0)
        {
            return requested is not null && Frameworks.Parse(requested) is { IsSpecificFramework: true } asked ? asked : Frameworks.Current;
        }

        // Where a current project would get only a placeholder, the API is that of the nearest real build.
        (NuGetFramework consumer, NuGetFramework build) = Frameworks.Best(frameworks);
        return CompileFolder(consumer) is { Assemblies.Length: 0 } ? build : consumer;
    }

    /// <summary>With <paramref name="runtimes"/> in order from the most specific.</summary>
    public LibraryFiles Select(string name, NuGetFramework consumer, string[] runtimes, Nuspec nuspec)
    {
        // A restore falls back on .NET Framework until it has an assembly or a placeholder. Native code is not enough.
        NuGetFramework framework = Frameworks.WithFallbacks(consumer).FirstOrDefault(HasAssets) ?? consumer;
        AssetFolder? runtime = RuntimeFolder(framework, runtimes);
        AssetFolder? native = Nearest(AssetKind.NativeForFramework, framework, runtimes) ?? Nearest(AssetKind.Native, framework, runtimes);
        InputFile[] running = Listed(runtime, framework);
        return new LibraryFiles(name, Listed(CompileFolder(framework), framework), running, native?.Files ?? [])
        {
            Satellites = [.. runtime?.Satellites ?? [], .. Nearest(AssetKind.Library, framework, [])?.Satellites ?? []],
            Unlisted = [.. (runtime?.Assemblies ?? []).Except(running)],
            HasFrameworkReferences = nuspec.HasFrameworkReferences,
            DependsOn = nuspec.DependenciesFor(consumer),
        };

        IReadOnlySet<string>? ListFor(AssetFolder folder, NuGetFramework each) =>
            folder is { Kind: AssetKind.Library, Runtime: null } ? nuspec.ReferencesFor(each) : null;

        InputFile[] Listed(AssetFolder? folder, NuGetFramework each) =>
            folder is null ? [] : Array.FindAll(folder.Assemblies, file => ListFor(folder, each)?.Contains(file.Name) != false);

        bool HasAssets(NuGetFramework each) => new[] { CompileFolder(each), RuntimeFolder(each, runtimes) }.OfType<AssetFolder>().Any(
            folder => Listed(folder, each).Length > 0 || folder.Satellites.Any()
                || (folder.HasPlaceholder && ListFor(folder, each) is null));
    }

    /// <summary>What would run elsewhere, 64-bit x86 for choice.</summary>
    public IReadOnlyList<InputFile> ForOtherRuntime(NuGetFramework consumer) =>
        Offered.Select(folder => folder.Runtime).OfType<string>().Distinct().Take(Frameworks.MostOffered)
            .OrderBy(runtime => !runtime.EndsWith("-x64", StringComparison.Ordinal))
            .Select(runtime => Nearest(AssetKind.Library, consumer, [runtime])?.Assemblies)
            .FirstOrDefault(files => files is { Length: > 0 }) ?? [];

    private AssetFolder? CompileFolder(NuGetFramework consumer) =>
        Nearest(AssetKind.Reference, consumer, []) ?? Nearest(AssetKind.Library, consumer, []);

    private AssetFolder? RuntimeFolder(NuGetFramework consumer, string[] runtimes) =>
        Nearest(AssetKind.Library, consumer, runtimes) ?? Nearest(AssetKind.Library, consumer, []);

    /// <summary>The nearest framework, and of those the most specific runtime. With no runtimes, a folder that names none.</summary>
    private AssetFolder? Nearest(AssetKind kind, NuGetFramework consumer, string[] runtimes)
    {
        AssetFolder[] usable = Array.FindAll(
            _folders, folder => folder.Kind == kind && (folder.Runtime is null ? runtimes.Length == 0 : runtimes.Contains(folder.Runtime)));
        NuGetFramework? nearest = usable.Length == 0 || usable.Any(folder => folder.Framework == consumer)
            ? consumer
            : Frameworks.Nearest(consumer, usable.Select(folder => folder.Framework));
        return usable.Where(folder => folder.Framework == nearest).MinBy(folder => Array.IndexOf(runtimes, folder.Runtime));
    }
}
