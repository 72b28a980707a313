using System.Collections.Concurrent;
using MetaFFI.Idl.Dotnet.Inputs.Files;
using MetaFFI.Idl.Dotnet.Metadata;

namespace MetaFFI.Idl.Dotnet.Inputs.Assemblies;

/// <summary>
/// Finds and owns the modules of one extraction. A name means the same file throughout, and a file is opened only
/// when a type in it is needed.
/// </summary>
internal sealed class Dependencies : IModuleLocator, IDisposable
{
    private readonly Dictionary<string, LoadedModule> _inputs = new(StringComparer.OrdinalIgnoreCase);
    private readonly ConcurrentDictionary<string, Lazy<LoadedModule?>> _byName = new(StringComparer.OrdinalIgnoreCase);
    private readonly ConcurrentDictionary<string, Lazy<LoadedModule?>> _byPath = new(Folders.PathComparer);
    private readonly ConcurrentDictionary<MetadataModule, LoadedModule> _owned = new();

    /// <summary>Set once the input is known, and before any dependency is looked for.</summary>
    public DependencySearch Search
    {
        get => field ?? throw new InvalidOperationException("The input has not been opened.");
        set;
    }

    public void AddInput(LoadedModule input)
    {
        _owned[input.Module] = input;
        _inputs.TryAdd(input.Module.AssemblyName, input);
    }

    public InputFile FileOf(MetadataModule module) => _owned[module].File;

    public AssemblyManifest ManifestOf(MetadataModule module) => _owned[module].Manifest;

    /// <summary>The file that would run, else the one with its types. Null for one that is missing, or is a framework's.</summary>
    public InputFile? Locate(string simpleName)
    {
        (InputFile? file, bool isOfFramework) =
            Candidates(simpleName, toRun: true).Concat(Candidates(simpleName, toRun: false)).FirstOrDefault();
        return _inputs.GetValueOrDefault(simpleName)?.File ?? (isOfFramework ? null : file);
    }

    public MetadataModule? FindAssembly(string simpleName) => FindLoaded(simpleName)?.Module;

    public LoadedModule? FindLoaded(string simpleName) =>
        _inputs.GetValueOrDefault(simpleName) ?? _byName.GetOrAdd(simpleName, name => new(() => OpenFirst(name))).Value;

    public MetadataModule? FindModuleFile(MetadataModule beside, string fileName) =>
        DependencySearch.IsFileName(fileName) && FileOf(beside).Beside(fileName) is { } file
            ? TryOpen(file, beside.AssemblyName)?.Module
            : null;

    /// <summary>Null where the file is not a sound assembly: a dependency is never a reason to fail.</summary>
    public LoadedModule? TryOpen(InputFile file, string? owningAssembly = null) => _byPath.GetOrAdd(file.Path, _ => new(() =>
    {
        try
        {
            return ModuleLoader.Load(file, this, owningAssembly).Loaded is { } loaded ? _owned[loaded.Module] = loaded : null;
        }
        catch (ExtractionException)
        {
            return null;
        }
    })).Value;

    public void Dispose()
    {
        foreach (MetadataModule module in _owned.Keys)
        {
            module.Dispose();
        }
    }

    private IEnumerable<(InputFile File, bool IsOfFramework)> Candidates(string simpleName, bool toRun) =>
        Search.Candidates(simpleName, toRun, file => TryOpen(file)?.Manifest.Version);

    private LoadedModule? OpenFirst(string simpleName) => Candidates(simpleName, toRun: false).Select(candidate => TryOpen(candidate.File))
        .FirstOrDefault(loaded => simpleName.Equals(loaded?.Module.AssemblyName, StringComparison.OrdinalIgnoreCase));
}
