using MetaFFI.Idl.Dotnet.Inputs.Assemblies;
using MetaFFI.Idl.Dotnet.Inputs.Files;
using MetaFFI.Idl.Dotnet.Inputs.Installed;
using MetaFFI.Idl.Dotnet.Inputs.Packages;
using NuGet.Frameworks;

namespace MetaFFI.Idl.Dotnet.Inputs;

/// <summary>An assembly to describe, and the file that runs it, which in a package may be another.</summary>
internal sealed record InputAssembly(LoadedModule Loaded, InputFile Implementation);

/// <summary>Turns a path, a name or bytes into the assemblies to describe and the places where their dependencies are.</summary>
internal sealed class InputSet(ExtractionOptions options, Installation installation) : IDisposable
{
    private readonly List<InputAssembly> _assemblies = [];
    private readonly List<string> _warnings = [];
    private Archive? _archive;
    private InputPackage? _package;

    /// <summary>The full path of what was read.</summary>
    public string FullPath { get; private set; } = "";

    /// <summary>The input's name, without the extension of a file.</summary>
    public string Name { get; private set; } = "";

    public string Extension { get; private set; } = "";

    public IReadOnlyList<InputAssembly> Assemblies => _assemblies;

    /// <summary>About the input as a whole.</summary>
    public IReadOnlyList<string> Warnings => _warnings;

    public Installation Installation => installation;

    /// <summary>Null unless the input is a whole package.</summary>
    public InputPackage? Package => _package;

    /// <summary>Null unless the input is an archive.</summary>
    public FileTree? Packed => _archive?.Tree;

    /// <summary>Folders of packages to use in place of those that the settings around the input name.</summary>
    public IReadOnlyList<string>? PackageFolders { get; init; }

    public PackageCache Cache { get; private set; } = new([]);

    public Dependencies Dependencies { get; } = new();

    /// <summary>A package that only brings others, or native code, has nothing to extract and can still be run.</summary>
    public bool AllowsEmptyPackage { get; init; }

    public void Open(string input, ReadOnlyMemory<byte> content)
    {
        Check(input, content);
        bool isName = content.IsEmpty && NamedInput.CouldBeName(input) && !Path.Exists(input);
        FullPath = isName ? Environment.CurrentDirectory : UserPaths.Full(input.Length == 0 ? "source" : input);
        bool isFolder = content.IsEmpty && Directory.Exists(FullPath);
        string? settingsFolder = !content.IsEmpty ? null : isFolder ? FullPath : Path.GetDirectoryName(FullPath);
        Cache = new PackageCache(PackageFolders ?? NuGetSettings.PackageFolders(settingsFolder, installation.Variables, _warnings.Add));
        FullPath = isName ? NamedInput.Find(input, installation, Cache) : FullPath;
        string? around = content.IsEmpty ? PackageCache.PackageAround(FullPath) : null;
        UseCacheOf(around);
        if (content.IsEmpty && Directory.Exists(FullPath))
        {
            OpenTree(FileTree.OfFolder(FullPath, _warnings.Add));
            Name = isName ? SpellingOf(input.Split('@')[0]) : Path.GetFileName(FullPath);
        }
        else
        {
            OpenFile(content.IsEmpty ? new DiskFile(FullPath) : new MemoryFile(FullPath, content));
            Name = Path.GetFileNameWithoutExtension(FullPath);
            Extension = Path.GetExtension(FullPath);
        }

        Dependencies.Search = Survey(around);
    }

    /// <summary>Adds the assemblies of its packages, and all that these refer to, but for those of the base framework.</summary>
    public void AddDependencies()
    {
        string? framework = installation.SharedFrameworks is [var first, ..] ? first : null;
        HashSet<string> names = new(_assemblies.Select(each => each.Loaded.Module.AssemblyName), StringComparer.OrdinalIgnoreCase);
        IEnumerable<InputFile> ofPackages = Dependencies.Search.Libraries.SelectMany(library => library.Compile);
        var pending = new Queue<string>(ofPackages.Select(file => Path.GetFileNameWithoutExtension(file.Name)));
        _assemblies.ForEach(assembly => Enqueue(assembly.Loaded));
        while (pending.TryDequeue(out string? name))
        {
            bool IsOfFramework() => Dependencies.Locate(name) is null && File.Exists(Path.Join(framework, name + ".dll"));
            if (names.Add(name) && !IsOfFramework() && Dependencies.FindLoaded(name) is { } loaded)
            {
                _assemblies.Add(new InputAssembly(loaded, loaded.File));
                Enqueue(loaded);
            }
        }

        void Enqueue(LoadedModule loaded) => Array.ForEach(loaded.Manifest.References, reference => pending.Enqueue(reference.Name));
    }

    public void Dispose()
    {
        Dependencies.Dispose();
        _archive?.Dispose();
    }

    private void Check(string input, ReadOnlyMemory<byte> content)
    {
        if (input.Length == 0 && content.IsEmpty)
        {
            throw new ExtractionException("no input: the path and the source are both empty");
        }

        if (input.Contains('\0'))
        {
            throw ExtractionException.For(input, "the path holds a NUL character");
        }

        if (options.References.FirstOrDefault(folder => !Directory.Exists(folder)) is { } missing)
        {
            throw ExtractionException.For(missing, "no such folder (from the option 'references')");
        }
    }

    /// <summary>A package's folder is in lower case; its assembly usually has the name as people write it.</summary>
    private string SpellingOf(string packageId) =>
        _assemblies.Select(assembly => assembly.Loaded.Module.AssemblyName)
            .FirstOrDefault(name => name.Equals(packageId, StringComparison.OrdinalIgnoreCase)) ?? packageId.ToLowerInvariant();

    private void OpenFile(InputFile file)
    {
        (LoadedModule? loaded, FileKind kind) = ModuleLoader.Load(file, Dependencies);
        if (kind == FileKind.Archive)
        {
            _archive = Archive.Open(file);
            OpenTree(_archive.Tree);
            return;
        }

        Add(loaded ?? throw ExtractionException.For(file.Path, WrongFile.Explain(file, kind)), file);
    }

    private void OpenTree(FileTree tree)
    {
        bool isPacked = _archive is not null;
        if (Packages.Package.Recognize(tree, isPacked) is { } package)
        {
            OpenPackage(package);
            return;
        }

        TreeAssemblies.Load(tree, options.Framework, installation, Dependencies, _warnings.Add).ForEach(loaded => Add(loaded, loaded.File));
        if (_assemblies.Count == 0)
        {
            string reasons = string.Concat(_warnings.Take(3).Select(warning => "; " + warning));
            throw ExtractionException.For(tree.Path, $"no .NET assembly in this {(isPacked ? "archive" : "folder")} or below it{reasons}");
        }
    }

    private void OpenPackage(Package package)
    {
        _package = InputPackage.Whole(package, options.Framework, installation, _warnings.Add);
        IReadOnlyList<InputFile> implementations = _package.Files.Runtime;
        if (implementations.Count == 0 && package.ForOtherRuntime(_package.Consumer) is { Count: > 0 } elsewhere)
        {
            implementations = elsewhere;
            _warnings.Add("the package has no implementation for this platform; external_resources names one for another");
        }

        HashSet<InputFile> surface = [.. _package.Files.Compile is { Count: > 0 } compiled ? compiled : implementations];
        FileTree files = package.Tree with { Entries = [.. package.Tree.Entries.Where(entry => surface.Contains(entry.File))] };
        List<LoadedModule> modules = TreeAssemblies.Load(files, framework: null, installation, Dependencies, _warnings.Add);
        modules.ForEach(loaded => Add(loaded, implementations));

        if (_assemblies.Count == 0 && !AllowsEmptyPackage && EmptyPackage.MayBringOthers(package))
        {
            OpenPackagesBeneath(_package);
        }

        if (_assemblies.Count == 0 && !AllowsEmptyPackage)
        {
            throw _warnings.Count > 0 && package.HasAssemblies
                ? ExtractionException.For(FullPath, $"nothing to extract: {_warnings[^1]}")
                : EmptyPackage.Explain(package, _package.Nuspec);
        }
    }

    private void OpenPackagesBeneath(InputPackage package)
    {
        var frameworks = new FrameworkFolders(installation, Cache, package.Consumer);
        IEnumerable<LibraryFiles> graph = package.ResolveGraph(Cache, frameworks, installation).Select(each => each.Files);
        foreach (LibraryFiles library in Metapackage.NearestWithApi(package.Files, graph, WarnOfMissing))
        {
            foreach (LoadedModule loaded in library.Compile.Select(file => Dependencies.TryOpen(file)).OfType<LoadedModule>())
            {
                Add(loaded, library.Runtime);
            }
        }

        void WarnOfMissing(PackageDependency missing) =>
            _warnings.AddRange(frameworks.Provides(missing) ? [] : [$"the API of {missing.Id} is missing: it is not in the cache"]);
    }

    private void Add(LoadedModule loaded, IReadOnlyList<InputFile> implementations)
    {
        InputFile? runs = implementations.FirstOrDefault(file => file.Name.Equals(loaded.File.Name, StringComparison.OrdinalIgnoreCase));
        Add(loaded, runs ?? loaded.File);
    }

    private void Add(LoadedModule loaded, InputFile implementation)
    {
        Dependencies.AddInput(loaded);
        _assemblies.Add(new InputAssembly(loaded, implementation));
    }

    /// <summary>What is in a cache has its dependencies there, whether or not the settings name it.</summary>
    private void UseCacheOf(string? package)
    {
        if (Path.GetDirectoryName(Path.GetDirectoryName(package)) is { } root && !Cache.Roots.Contains(root, Folders.PathComparer))
        {
            Cache = new PackageCache([root, .. Cache.Roots]);
        }
    }

    private DependencySearch Survey(string? around)
    {
        LoadedModule[] own = [.. _assemblies.Select(assembly => assembly.Loaded)];
        NuGetFramework builtFor = _package?.Consumer ?? AssemblyCopies.FrameworkOf(own[0]);
        var frameworks = new FrameworkFolders(installation, Cache, builtFor);
        LoadedModule[] built = _package is null && around is null ? own : [];
        List<LibraryFiles> restored = [
            .. LockFilesOf(built).SelectMany(each => LockFile.Read(each.File, each.BuiltFor, Cache, installation.Runtimes, _warnings.Add))];
        IEnumerable<InputFile> besideOwn = _package is null ? own.Select(each => each.File) : [];
        InputFile[] neighbours = [.. options.References.Select(DependencySearch.NeighbourIn).Concat(besideOwn)
            .DistinctBy(file => Path.GetDirectoryName(file.Path), Folders.PathComparer)];
        return new DependencySearch(neighbours, ListLibraries, frameworks);

        IReadOnlyList<LibraryFiles> ListLibraries()
        {
            InputPackage? package = _package ?? (around is null ? null : InputPackage.Around(FullPath, around, installation));
            return package?.WithDependencies(Cache, frameworks, installation) ?? restored;
        }
    }

    /// <summary>The assets file is the truth, and comes first: a <c>.deps.json</c> lacks what was only compiled against.</summary>
    private static IEnumerable<(InputFile File, NuGetFramework BuiltFor)> LockFilesOf(LoadedModule[] assemblies)
    {
        IEnumerable<(InputFile?, LoadedModule)> assets = assemblies.Where(each => each.File is DiskFile)
            .DistinctBy(each => Path.GetDirectoryName(each.File.Path))
            .Select(each => ((InputFile?)LockFile.AssetsFileFor(Path.GetDirectoryName(each.File.Path) ?? ""), each));
        IEnumerable<(InputFile?, LoadedModule)> deps =
            assemblies.Select(each => (each.File.Beside(Path.ChangeExtension(each.File.Name, ".deps.json")), each));
        foreach ((InputFile? file, LoadedModule owner) in assets.Concat(deps).DistinctBy(each => each.Item1?.Path))
        {
            if (file is not null)
            {
                yield return (file, AssemblyCopies.FrameworkOf(owner));
            }
        }
    }
}
