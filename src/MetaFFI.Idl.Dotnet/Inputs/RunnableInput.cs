using MetaFFI.Idl.Dotnet.Inputs.Packages;
using MetaFFI.Idl.Dotnet.Metadata;
using MetaFFI.Idl.Dotnet.Threading;

namespace MetaFFI.Idl.Dotnet.Inputs;

/// <summary>An assembly with code in it. <c>BuildId</c> tells two builds of one version apart.</summary>
internal sealed record RunnableAssembly(InputFile File, Version Version, Guid BuildId);

/// <summary>
/// An input as the runtime plugin needs it: the files that run, for one thread at a time. It lives as long as the process.
/// </summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "Assemblies are never unloaded, so neither is their "
    + "archive.")]
internal sealed class RunnableInput
{
    private readonly InputSet _inputs;
    private readonly Dictionary<string, RunnableAssembly?> _found = new(StringComparer.OrdinalIgnoreCase);
    private readonly Lazy<LibraryFiles[]> _forThisRuntime;

    /// <summary><paramref name="frameworkFolder"/> is that of the running .NET, whose assemblies the runtime finds by itself.</summary>
    /// <exception cref="ExtractionException">The input cannot be found or read, or has no code.</exception>
    public RunnableInput(string input, ExtractionOptions options, string frameworkFolder)
    {
        FrameworkFolder = frameworkFolder;
        _inputs = new InputSet(options, new Machine(Environment.GetEnvironmentVariable, frameworkFolder)) { AllowsEmptyPackage = true };
        try
        {
            _inputs.Open(input, default);
        }
        catch
        {
            _inputs.Dispose();
            throw;
        }

        _inputs.Dependencies.Dispose();
        _forThisRuntime = new(() => [.. Surroundings.Neighbours.Select(RuntimeFilesBeside).OfType<LibraryFiles>()]);
        OwnNames = [.. _inputs.Assemblies.Select(assembly => assembly.Loaded.Module.AssemblyName)];
        RefuseBareReference();
        string first = _inputs.Assemblies is [{ Implementation: DiskFile file }] ? file.Path : _inputs.FullPath;
        Folder = Directory.Exists(first) ? first : Path.GetDirectoryName(first) ?? first;
    }

    public string Folder { get; }

    public IReadOnlyList<string> OwnNames { get; }

    /// <summary>For an error about something that was not found.</summary>
    public IEnumerable<string> Places =>
    [
        .. Surroundings.Neighbours.Select(file => Path.GetDirectoryName(file.Path) ?? "").Append(Folder).Distinct(),
        .. _inputs.Cache.Roots.Select(root => $"the packages that it lists in {root}"),
        .. _inputs.Machine.SharedFrameworks,
    ];

    private string FrameworkFolder { get; }

    private Surroundings Surroundings => _inputs.Dependencies.Surroundings;

    private IEnumerable<LibraryFiles> Libraries => _forThisRuntime.Value.Concat(Surroundings.Libraries);

    /// <summary>The names, as reflection spells them, of its outermost public types; none for a file that is no assembly.</summary>
    public static string[] ReadTypeNames(InputFile file) =>
        Read(file, loaded => PublicTypes.DefinedIn(loaded.Module, new Workers(1)).Where(type => type.Enclosing is null)
            .Select(type => type.NameInScope).ToArray()) ?? [];

    /// <summary>Null where there is none, or the running framework's is the one.</summary>
    public RunnableAssembly? FindAssembly(string name)
    {
        if (!_found.TryGetValue(name, out RunnableAssembly? found))
        {
            found = _found[name] = CandidatesFor(name)
                .TakeWhile(file => !Folders.IsInside(file.Path, FrameworkFolder))
                .Select(file => Describe(file, name)).FirstOrDefault(assembly => assembly is not null);
        }

        return found;
    }

    /// <summary>A package's translations may be a package of their own, named after it and the culture.</summary>
    public InputFile? FindSatellite(string name, string culture)
    {
        if (!Surroundings.IsFileName(name) || !Surroundings.IsFileName(culture))
        {
            return null;
        }

        InputFile? parent = FindAssembly(Path.GetFileNameWithoutExtension(name))?.File;
        IEnumerable<InputFile> listed = Libraries.SelectMany(library => library.Satellites).Concat(TranslationsOf(parent, culture));
        return parent?.Beside($"{culture}/{name}.dll")
            ?? listed.FirstOrDefault(
                file => file.Path.Replace('\\', '/').EndsWith($"/{culture}/{name}.dll", StringComparison.OrdinalIgnoreCase));
    }

    public InputFile? FindNative(string fileName) => !Surroundings.IsFileName(fileName)
        ? null
        : Libraries.SelectMany(library => library.Native).FirstOrDefault(file => file.Name.Equals(fileName, Folders.PathComparison))
            ?? Surroundings.Neighbours.Select(neighbour => neighbour.Beside(fileName)).FirstOrDefault(file => file is not null);

    /// <summary>The assemblies that its own refer to, and those of the packages that it brings.</summary>
    public IEnumerable<string> DependencyNames() =>
        _inputs.Assemblies.SelectMany(assembly => assembly.Loaded.Manifest.References).Select(reference => reference.Name)
            .Concat(Libraries.SelectMany(library => library.Runtime).Select(file => Path.GetFileNameWithoutExtension(file.Name)));

    /// <summary>Every assembly within reach, but for those of the running framework.</summary>
    public IEnumerable<InputFile> AllAssemblies()
    {
        IEnumerable<string> folders = Surroundings.Neighbours.OfType<DiskFile>().Select(file => Path.GetDirectoryName(file.Path) ?? "")
            .Concat(_inputs.Machine.SharedFrameworks).Where(folder => folder != FrameworkFolder);
        return _inputs.Assemblies.Select(assembly => assembly.Implementation)
            .Concat(Libraries.SelectMany(library => library.Runtime))
            .Concat(folders.SelectMany(folder => Folders.Files(folder, "*.dll")).Select(path => new DiskFile(path)));
    }

    private static RunnableAssembly? Describe(InputFile file, string name) => Read(file, loaded =>
    {
        bool runs = !loaded.Manifest.IsReferenceAssembly && name.Equals(loaded.Module.AssemblyName, StringComparison.OrdinalIgnoreCase);
        Guid buildId = loaded.Module.Reader.GetGuid(loaded.Module.Reader.GetModuleDefinition().Mvid);
        return runs && loaded.Manifest.Version is { } version ? new RunnableAssembly(file, version, buildId) : null;
    });

    private static T? Read<T>(InputFile file, Func<LoadedModule, T?> read) where T : class
    {
        using var owner = new Dependencies();
        try
        {
            return owner.TryOpen(file) is { } loaded ? read(loaded) : null;
        }
        catch (Exception error) when (Damage.Is(error))
        {
            return null;
        }
    }

    private IEnumerable<InputFile> CandidatesFor(string name)
    {
        bool IsNamed(InputFile file) => Path.GetFileNameWithoutExtension(file.Name).Equals(name, StringComparison.OrdinalIgnoreCase);

        // A build for this system stands in for the portable one, which may only throw.
        InputAssembly? own =
            _inputs.Assemblies.FirstOrDefault(each => name.Equals(each.Loaded.Module.AssemblyName, StringComparison.OrdinalIgnoreCase));
        IEnumerable<InputFile> ofOwnPackage = own is null ? [] : Surroundings.Libraries.Take(1).SelectMany(library => library.Runtime);
        IEnumerable<InputFile?> preferred =
        [
            .. _forThisRuntime.Value.SelectMany(library => library.Runtime).Where(IsNamed),
            .. ofOwnPackage.Where(file => IsNamed(file) && file.Path.Replace('\\', '/').Contains("/runtimes/", StringComparison.Ordinal)),
            own?.Implementation,
            own?.Loaded.File.Beside("../" + own.Loaded.File.Name),
        ];
        return preferred.OfType<InputFile>()
            .Concat(Surroundings.Candidates(name, toRun: true, file => Describe(file, name)?.Version).Select(candidate => candidate.File));
    }

    /// <summary>A build folder has the <c>runtimes</c> of all its packages, merged.</summary>
    private LibraryFiles? RuntimeFilesBeside(InputFile neighbour)
    {
        string folder = Path.Join(Path.GetDirectoryName(neighbour.Path), "runtimes");
        if (neighbour is not DiskFile || !Directory.Exists(folder))
        {
            return null;
        }

        string[] homes = [.. _inputs.Machine.Runtimes.Select(runtime => Path.Join(folder, runtime))];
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
