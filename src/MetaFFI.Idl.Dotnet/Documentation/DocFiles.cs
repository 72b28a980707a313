using System.Collections.Concurrent;
using MetaFFI.Idl.Dotnet.Inputs;
using MetaFFI.Idl.Dotnet.Inputs.Assemblies;
using MetaFFI.Idl.Dotnet.Inputs.Files;
using MetaFFI.Idl.Dotnet.Inputs.Packages;
using MetaFFI.Idl.Dotnet.Metadata;
using MetaFFI.Idl.Dotnet.Threading;

namespace MetaFFI.Idl.Dotnet.Documentation;

/// <summary>Finds and owns the documentation files of one extraction.</summary>
internal sealed class DocFiles : IDisposable
{
    private static readonly string[] LanguageFolders = ["", "en/", "en-US/"];

    private readonly ConcurrentDictionary<MetadataModule, InputFile?> _ownFiles = new();
    private readonly ConcurrentDictionary<string, Lazy<Archive?>> _packages = new();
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

        foreach (Lazy<Archive?> package in _packages.Values.Where(package => package.IsValueCreated))
        {
            package.Value?.Dispose();
        }
    }

    private static InputFile? FindBeside(InputFile assembly, string assemblyName)
    {
        string[] names = [
            .. new[] { Path.GetFileNameWithoutExtension(assembly.Name), assemblyName }.Distinct().Where(DependencySearch.IsFileName)];
        return LanguageFolders.SelectMany(folder => names.Select(name => assembly.BesideInAnyCase($"{folder}{name}.xml")))
            .FirstOrDefault(file => file is not null);
    }

    /// <summary>Under <c>NUGET_XMLDOC_MODE</c> a restore unpacks no XML, but it keeps the whole package.</summary>
    private InputFile? FindBesideOrPacked(InputFile assembly, string assemblyName)
    {
        if (FindBeside(assembly, assemblyName) is { } xml)
        {
            return xml;
        }

        if (assembly is not DiskFile || PackageCache.PackageAround(assembly.Path) is not { } package)
        {
            return null;
        }

        string relativePath = Path.GetRelativePath(package, assembly.Path).Replace(Path.DirectorySeparatorChar, '/');
        Archive? archive = _packages.GetOrAdd(package, _ => new(() => OpenPackageIn(package))).Value;
        return archive?.Find(relativePath) is { } packed ? FindBeside(packed, assemblyName) : null;
    }

    private static Archive? OpenPackageIn(string folder)
    {
        try
        {
            return Folders.Files(folder, "*.nupkg") is [var file, ..] ? Archive.Open(new DiskFile(file)) : null;
        }
        catch (ExtractionException)
        {
            return null;
        }
    }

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

    private InputFile? FindOwn(MetadataModule module) => _ownFiles.GetOrAdd(module, _ =>
    {
        InputFile? implementation = _inputs.Assemblies.FirstOrDefault(assembly => assembly.Loaded.Module == module)?.Implementation;
        InputFile?[] builds = [_inputs.Dependencies.FileOf(module), implementation];
        return builds.OfType<InputFile>().Distinct().Select(file => FindBesideOrPacked(file, module.AssemblyName))
            .FirstOrDefault(xml => xml is not null);
    });

    private DocFile Open(InputFile xml) => _byPath.GetOrAdd(xml.Path, _ => new(() => new DocFile(xml))).Value;

    private Func<DefinedType, DocFile?> Locate(MetadataModule module)
    {
        DocFile? own = Of(module);
        if (own is not null || _inputs.Dependencies.FileOf(module) is not DiskFile file
            || _inputs.Dependencies.Search.Frameworks.ReferencePackFor(file.Path) is not { } pack)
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
                if (FindBesideOrPacked(assembly, "") is { } xml && _inputs.Dependencies.TryOpen(assembly) is { } loaded)
                {
                    PublicTypes.DefinedIn(loaded.Module, withProtected: false, new Workers(1))
                        .ForEach(type => index.TryAdd(DocumentationId.NameOf(type), xml));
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
