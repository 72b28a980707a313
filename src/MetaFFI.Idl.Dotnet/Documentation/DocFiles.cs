using System.Collections.Concurrent;
using MetaFFI.Idl.Dotnet.Inputs;
using MetaFFI.Idl.Dotnet.Metadata;
using MetaFFI.Idl.Dotnet.Threading;

namespace MetaFFI.Idl.Dotnet.Documentation;

/// <summary>Finds and owns the documentation files of one extraction.</summary>
internal sealed class DocFiles : IDisposable
{
    private readonly ConcurrentDictionary<string, Lazy<DocFile>> _byPath = new();
    private readonly ConcurrentDictionary<MetadataModule, Lazy<Func<DefinedType, DocFile?>>> _byModule = new();
    private readonly ConcurrentDictionary<string, Lazy<Dictionary<string, InputFile>>> _packs = new();
    private readonly InputSet _inputs;
    private readonly Thread? _preloader;

    /// <summary>It starts to read the first input's documentation, while the caller reads the metadata.</summary>
    public DocFiles(InputSet inputs, Workers workers)
    {
        _inputs = inputs;
        _preloader = workers.IsAlone ? null : Workers.TryStart(Preload);
    }

    /// <summary>The file that goes with the module itself.</summary>
    public DocFile? Of(MetadataModule module) => FindOwn(module) is { } xml ? Open(xml) : null;

    public long SizeOf(MetadataModule module) => FindOwn(module)?.Length ?? 0;

    public DocFile? Of(DefinedType type) =>
        _byModule.GetOrAdd(type.Module, static (module, self) => new(() => self.Locate(module)), this).Value(type);

    public void Dispose()
    {
        _preloader?.Join();
        foreach (Lazy<DocFile> file in _byPath.Values.Where(file => file.IsValueCreated))
        {
            file.Value.Dispose();
        }
    }

    private static InputFile? FindBeside(InputFile assembly, string assemblyName) =>
        (from folder in (string[])["", "en/", "en-US/", "en-us/"]
         from name in (string[])[Path.GetFileNameWithoutExtension(assembly.Name), assemblyName]
         from extension in (string[])[".xml", ".XML"]
         where Dependencies.IsFileName(name)
         select assembly.Beside(folder + name + extension)).FirstOrDefault(file => file is not null);

    private void Preload()
    {
        try
        {
            Of(_inputs.Assemblies[0].Loaded.Module);
        }
        catch (Exception)
        {
            // The lazy value keeps the failure, and throws it to whoever needs the file.
        }
    }

    private InputFile? FindOwn(MetadataModule module)
    {
        InputFile? implementation = _inputs.Assemblies.FirstOrDefault(assembly => assembly.Loaded.Module == module)?.Implementation;
        return FindBeside(_inputs.Dependencies.FileOf(module), module.AssemblyName)
            ?? (implementation is null ? null : FindBeside(implementation, module.AssemblyName));
    }

    private DocFile Open(InputFile xml) => _byPath.GetOrAdd(xml.Path, _ => new(() => new DocFile(xml))).Value;

    private Func<DefinedType, DocFile?> Locate(MetadataModule module)
    {
        DocFile? own = Of(module);
        if (own is not null || _inputs.Dependencies.FileOf(module) is not DiskFile file
            || _inputs.Machine.ReferencePackFor(file.Path) is not { } pack)
        {
            return _ => own;
        }

        // The pack is cut into other assemblies than the framework is, so each type is looked up in it.
        Dictionary<string, InputFile> namesake = IndexTypes([Path.Join(pack, file.Name)]);
        Lazy<Dictionary<string, InputFile>> all = _packs.GetOrAdd(
            pack,
            _ => new(() => IndexTypes(Directory.GetFiles(pack, "*.dll").Order(StringComparer.Ordinal))));
        return type =>
        {
            string name = DocumentationId.NameOf(type.Outermost);
            return (namesake.GetValueOrDefault(name) ?? all.Value.GetValueOrDefault(name)) is { } xml ? Open(xml) : null;
        };
    }

    private Dictionary<string, InputFile> IndexTypes(IEnumerable<string> referenceAssemblies)
    {
        var index = new Dictionary<string, InputFile>();
        foreach (DiskFile assembly in referenceAssemblies.Select(DiskFile.IfExists).OfType<DiskFile>())
        {
            try
            {
                if (FindBeside(assembly, "") is { } xml && _inputs.Dependencies.TryOpen(assembly) is { } loaded)
                {
                    PublicTypes.DefinedIn(loaded.Module, new Workers(1)).ForEach(type => index.TryAdd(DocumentationId.NameOf(type), xml));
                }
            }
            catch (Exception error) when (Damage.Is(error))
            {
                // Its types go without comments.
            }
        }

        return index;
    }
}
