using System.Collections.Concurrent;
using MetaFFI.Idl.Dotnet.Metadata;

namespace MetaFFI.Idl.Dotnet.Inputs;

/// <summary>One place to look for an assembly by its simple name.</summary>
internal delegate InputFile? Probe(string assemblyName);

/// <summary>
/// Finds and owns the modules of one extraction. A name means the same file throughout, and a file is opened only
/// when a type in it is needed.
/// </summary>
internal sealed class Dependencies : IModuleLocator, IDisposable
{
    private static readonly string[] Extensions = [".dll", ".exe", ".winmd"];

    private readonly List<Probe> _probes = [];
    private readonly Dictionary<string, LoadedModule> _inputs = new(StringComparer.OrdinalIgnoreCase);
    private readonly ConcurrentDictionary<string, Lazy<LoadedModule?>> _byName = new(StringComparer.OrdinalIgnoreCase);
    private readonly ConcurrentDictionary<string, Lazy<LoadedModule?>> _byPath = new();
    private readonly ConcurrentDictionary<MetadataModule, LoadedModule> _owned = new();

    /// <summary>A name from an assembly is untrusted, and must not lead out of the folder it is looked for in.</summary>
    public static bool IsFileName(string name) => name.Length is > 0 and < 250 && !name.AsSpan().ContainsAny("/\\:\0");

    public static Probe InFolder(string folder) => Beside(new DiskFile(Path.Join(folder, "_")));

    public static Probe Beside(InputFile file) =>
        name => Extensions.Select(extension => file.Beside(name + extension)).FirstOrDefault(found => found is not null);

    /// <summary>Looks in a list that is costly to make, and so is made only if it is reached.</summary>
    public static Probe Among(Func<IEnumerable<InputFile>> list)
    {
        var files = new Lazy<ILookup<string, InputFile>>(
            () => list().ToLookup(file => Path.GetFileNameWithoutExtension(file.Name), StringComparer.OrdinalIgnoreCase));
        return name => files.Value[name].FirstOrDefault();
    }

    public void AddProbes(IEnumerable<Probe> probes) => _probes.AddRange(probes);

    public void AddInput(LoadedModule input)
    {
        _owned[input.Module] = input;
        _inputs.TryAdd(input.Module.AssemblyName, input);
    }

    public InputFile FileOf(MetadataModule module) => _owned[module].File;

    public AssemblyManifest ManifestOf(MetadataModule module) => _owned[module].Manifest;

    /// <summary>Where the assembly is, without opening it.</summary>
    public InputFile? Locate(string simpleName) => _inputs.GetValueOrDefault(simpleName)?.File ?? Candidates(simpleName).FirstOrDefault();

    public MetadataModule? FindAssembly(string simpleName) =>
        (_inputs.GetValueOrDefault(simpleName) ?? _byName.GetOrAdd(simpleName, name => new(() => OpenFirst(name))).Value)?.Module;

    public MetadataModule? FindModuleFile(MetadataModule beside, string fileName) =>
        IsFileName(fileName) && FileOf(beside).Beside(fileName) is { } file ? TryOpen(file, beside.AssemblyName)?.Module : null;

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

    private IEnumerable<InputFile> Candidates(string simpleName) =>
        IsFileName(simpleName) ? _probes.Select(probe => probe(simpleName)).OfType<InputFile>() : [];

    private LoadedModule? OpenFirst(string simpleName) => Candidates(simpleName).Select(file => TryOpen(file))
        .FirstOrDefault(loaded => simpleName.Equals(loaded?.Module.AssemblyName, StringComparison.OrdinalIgnoreCase));
}
