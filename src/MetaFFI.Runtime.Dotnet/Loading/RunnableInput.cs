using MetaFFI.Idl.Dotnet;
using MetaFFI.Idl.Dotnet.Inputs;
using MetaFFI.Idl.Dotnet.Inputs.Assemblies;
using MetaFFI.Idl.Dotnet.Inputs.Files;
using MetaFFI.Idl.Dotnet.Inputs.Installed;
using MetaFFI.Idl.Dotnet.Inputs.Packages;
using NuGet.Versioning;

namespace MetaFFI.Runtime.Dotnet.Loading;

/// <summary>One input as the extractor's code finds it, seen as the files that run. It is for one thread at a time.</summary>
internal sealed class RunnableInput
{
    private readonly InputSet _inputs;
    private readonly Dictionary<string, AssemblyBuild?> _found = new(StringComparer.OrdinalIgnoreCase);
    private readonly Lazy<LibraryFiles[]> _forThisRuntime;

    /// <exception cref="ExtractionException">The input cannot be found or read, or has no code.</exception>
    public RunnableInput(string input)
    {
        _inputs = Survey(input, packageFolders: null);
        _forThisRuntime = new(() => [.. Search.Neighbours.Select(RuntimeFilesBeside).OfType<LibraryFiles>()]);
        OwnNames = [.. _inputs.Assemblies.Select(assembly => assembly.Loaded.Module.AssemblyName)];
        RefuseBareReference();
        string first = _inputs.Assemblies is [{ Implementation: DiskFile file }] ? file.Path : _inputs.FullPath;
        Folder = Directory.Exists(first) ? first : Path.GetDirectoryName(first) ?? first;
    }

    public string Folder { get; }

    public IReadOnlyList<string> OwnNames { get; }

    public bool IsPackage => _inputs.Package is not null;

    /// <summary>For an error about something that was not found.</summary>
    public IEnumerable<string> Places =>
    [
        .. Search.Neighbours.Select(file => Path.GetDirectoryName(file.Path) ?? "").Append(Folder).Distinct(),
        .. _inputs.Cache.Roots.Select(root => $"the packages that it lists in {root}"),
        .. _inputs.Installation.SharedFrameworks,
    ];

    private DependencySearch Search => _inputs.Dependencies.Search;

    private IEnumerable<LibraryFiles> Libraries => _forThisRuntime.Value.Concat(Search.Libraries);

    /// <summary>Gives the packages one graph of dependencies, as a project that refers to them all would have.</summary>
    public static void ResolveTogether(RunnableInput[] packages)
    {
        var cache = new PackageCache([.. packages.SelectMany(each => each._inputs.Cache.Roots).Distinct(Folders.PathComparer)]);
        RunnableInput first = packages[0];
        var graph = new PackageGraph(cache, Frameworks.Current, first._inputs.Installation.Runtimes, first.Search.Frameworks.Provides);
        PackageDependency[] direct = [.. packages.SelectMany(each => each.AsReferences())];
        LibraryFiles[] shared = [.. graph.Resolve("", direct).Select(each => each.Files)];
        foreach (RunnableInput each in packages)
        {
            LibraryFiles[] own = each._inputs.Package is { } package ? [package.Files] : [];
            LibraryFiles[] libraries = [.. own, .. shared];
            each._inputs.Dependencies.Search = new(each.Search.Neighbours, () => libraries, each.Search.Frameworks);
        }
    }

    /// <summary>Null where there is none, or the running framework's is the one.</summary>
    public AssemblyBuild? FindAssembly(string name)
    {
        if (!_found.TryGetValue(name, out AssemblyBuild? found))
        {
            found = _found[name] = CandidatesFor(name)
                .TakeWhile(file => !Folders.IsInside(file.Path, Framework.Folder))
                .Select(file => Describe(file, name)).FirstOrDefault(assembly => assembly is not null);
        }

        return found;
    }

    /// <summary>A package's translations may be a package of their own, named after it and the culture.</summary>
    public InputFile? FindSatellite(string name, string culture)
    {
        if (!DependencySearch.IsFileName(name) || !DependencySearch.IsFileName(culture))
        {
            return null;
        }

        InputFile? parent = FindAssembly(Path.GetFileNameWithoutExtension(name)) is { } build ? new DiskFile(build.File) : null;
        IEnumerable<InputFile> listed = Libraries.SelectMany(library => library.Satellites).Concat(TranslationsOf(parent, culture));
        return parent?.Beside($"{culture}/{name}.dll")
            ?? listed.FirstOrDefault(
                file => file.Path.Replace('\\', '/').EndsWith($"/{culture}/{name}.dll", StringComparison.OrdinalIgnoreCase));
    }

    public InputFile? FindNative(string fileName) => !DependencySearch.IsFileName(fileName)
        ? null
        : Libraries.SelectMany(library => library.Native).FirstOrDefault(file => file.Name.Equals(fileName, Folders.PathComparison))
            ?? Search.Neighbours.Select(neighbour => neighbour.Beside(fileName)).FirstOrDefault(file => file is not null);

    /// <summary>The native libraries of the packages that it brings.</summary>
    public IEnumerable<string> NativeNames() => Libraries.SelectMany(library => library.Native).Select(file => file.Name);

    /// <summary>Its own assemblies, and those of the packages that it brings.</summary>
    public IEnumerable<string> BroughtNames() =>
        OwnNames.Concat(Libraries.SelectMany(library => library.Runtime).Select(file => Path.GetFileNameWithoutExtension(file.Name)));

    /// <summary>The assemblies that lie beside it, which it may or may not use.</summary>
    public IEnumerable<string> NeighbourNames() => NamesIn(Search.Neighbours.Select(file => Path.GetDirectoryName(file.Path) ?? ""));

    /// <summary>Those of the installed frameworks that .NET was not started with, such as ASP.NET Core.</summary>
    public IEnumerable<string> OtherFrameworkNames() => NamesIn(_inputs.Installation.SharedFrameworks);

    private static IEnumerable<string> NamesIn(IEnumerable<string> folders) =>
        folders.Where(folder => folder != Framework.Folder).SelectMany(folder => Folders.Files(folder, "*.dll"))
            .Select(file => Path.GetFileNameWithoutExtension(file));

    /// <summary>An archive is unpacked, since a library may look for files beside its own.</summary>
    private static InputSet Survey(string input, IReadOnlyList<string>? packageFolders)
    {
        var installation = new Installation(Environment.GetEnvironmentVariable, Framework.Folder);
        ExtractionOptions options = OptionsParser.FromEnvironment();
        using var inputs = new InputSet(options, installation) { AllowsEmptyPackage = true, PackageFolders = packageFolders };
        inputs.Open(input, default);
        return inputs.Packed is { } archive ? Survey(UnpackedArchives.Unpack(archive, inputs.Package), inputs.Cache.Roots) : inputs;
    }

    private static AssemblyBuild? Describe(InputFile file, string name)
    {
        var build = AssemblyBuild.Read(file.Path);
        return build is { IsReference: false } && name.Equals(build.Name, StringComparison.OrdinalIgnoreCase) ? build : null;
    }

    /// <summary>A package that is in no cache cannot be named in a graph, so its dependencies stand for it.</summary>
    private IReadOnlyList<PackageDependency> AsReferences() => _inputs.Package switch
    {
        { Nuspec.Version: { } version } package when PackageCache.PackageAround(_inputs.FullPath) is not null =>
            [new PackageDependency(package.Id, new VersionRange(version, true, version, true), AssetFlow.All)],
        { } package => package.Nuspec.DependenciesFor(package.Build),
        _ => [],
    };

    private IEnumerable<InputFile> CandidatesFor(string name)
    {
        bool IsNamed(InputFile file) => Path.GetFileNameWithoutExtension(file.Name).Equals(name, StringComparison.OrdinalIgnoreCase);

        // A build for this system stands in for the portable one, which may only throw.
        InputAssembly? own =
            _inputs.Assemblies.FirstOrDefault(each => name.Equals(each.Loaded.Module.AssemblyName, StringComparison.OrdinalIgnoreCase));
        IEnumerable<InputFile> ofOwnPackage = own is null ? [] : Search.Libraries.Take(1).SelectMany(library => library.Runtime);
        IEnumerable<InputFile?> preferred =
        [
            .. _forThisRuntime.Value.SelectMany(library => library.Runtime).Where(IsNamed),
            .. ofOwnPackage.Where(file => IsNamed(file) && file.Path.Replace('\\', '/').Contains("/runtimes/", StringComparison.Ordinal)),
            own?.Implementation,
            own?.Loaded.File.Beside("../" + own.Loaded.File.Name),
        ];
        return preferred.OfType<InputFile>()
            .Concat(Search.Candidates(name, toRun: true, file => Describe(file, name)?.Version).Select(candidate => candidate.File));
    }

    /// <summary>A build folder has the <c>runtimes</c> of all its packages, merged.</summary>
    private LibraryFiles? RuntimeFilesBeside(InputFile neighbour)
    {
        string folder = Path.Join(Path.GetDirectoryName(neighbour.Path), "runtimes");
        if (neighbour is not DiskFile || !Directory.Exists(folder))
        {
            return null;
        }

        string[] homes = [.. _inputs.Installation.Runtimes.Select(runtime => Path.Join(folder, runtime))];
        IEnumerable<string> builds = homes.SelectMany(home => Frameworks.NearestFirst(Folders.Subfolders(Path.Join(home, "lib"))));
        InputFile[] FilesIn(IEnumerable<string> all) =>
            [.. all.SelectMany(each => Folders.Files(each, "*")).Select(path => new DiskFile(path))];
        return new LibraryFiles(folder, [], FilesIn(builds), FilesIn(homes.Select(home => Path.Join(home, "native"))));
    }

    private IEnumerable<InputFile> TranslationsOf(InputFile? assembly, string culture)
    {
        string? around = assembly is DiskFile ? PackageCache.PackageAround(assembly.Path) : null;
        string id = $"{Path.GetFileName(Path.GetDirectoryName(around))}.{culture}";
        string? folder = around is null ? null : _inputs.Cache.VersionsOf(id).Select(each => each.Folder)
            .FirstOrDefault(each => Path.GetFileName(each) == Path.GetFileName(around));
        return folder is null ? [] : PackageCache.Open(folder)?.Select(id, Frameworks.Current, [], new Nuspec()).Satellites ?? [];
    }

    private void RefuseBareReference()
    {
        if (_inputs.Assemblies is [{ Loaded: { Manifest.IsReferenceAssembly: true } reference }]
            && !CandidatesFor(OwnNames[0]).Any(file => Describe(file, OwnNames[0]) is not null))
        {
            throw ExtractionException.For(reference.File.Path, "this is a reference assembly, which has no code; pass the one that runs");
        }
    }
}
