using MetaFFI.Idl.Dotnet.Inputs.Packages;
using NuGet.Frameworks;

namespace MetaFFI.Idl.Dotnet.Inputs;

/// <summary>An assembly to describe, and the file that runs it, which in a package may be another.</summary>
internal sealed record InputAssembly(LoadedModule Loaded, InputFile Implementation);

/// <summary>Turns a path, a name or bytes into the assemblies to describe and the places where their dependencies are.</summary>
internal sealed class InputSet(ExtractionOptions options, Machine machine) : IDisposable
{
    private readonly List<InputAssembly> _assemblies = [];
    private readonly List<string> _warnings = [];
    private readonly List<Probe> _packageProbes = [];
    private Archive? _archive;

    /// <summary>The full path of what was read.</summary>
    public string FullPath { get; private set; } = "";

    /// <summary>The input's name, without the extension of a file.</summary>
    public string Name { get; private set; } = "";

    public string Extension { get; private set; } = "";

    public IReadOnlyList<InputAssembly> Assemblies => _assemblies;

    /// <summary>About the input as a whole.</summary>
    public IReadOnlyList<string> Warnings => _warnings;

    public Machine Machine => machine;

    public Dependencies Dependencies { get; } = new();

    public void Open(string input, ReadOnlyMemory<byte> content)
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

        bool isName = content.IsEmpty && NamedInput.CouldBeName(input) && !Path.Exists(input);
        FullPath = Path.TrimEndingDirectorySeparator(
            Path.GetFullPath(isName ? NamedInput.Find(input, machine) : input.Length == 0 ? "source" : input));
        if (content.IsEmpty && Directory.Exists(FullPath))
        {
            OpenTree(FileTree.OfFolder(FullPath, _warnings.Add));
            Name = isName ? SpellingOf(input.Split('@')[0]) : Path.GetFileName(FullPath);
        }
        else
        {
            OpenFile(content.IsEmpty ? new DiskFile(FullPath) : new MemoryFile(FullPath, content));
            (Name, Extension) = (Path.GetFileNameWithoutExtension(FullPath), Path.GetExtension(FullPath));
        }

        AddProbes();
    }

    public void Dispose()
    {
        Dependencies.Dispose();
        _archive?.Dispose();
    }

    /// <summary>A package's folder is in lower case; its assembly usually has the name as people write it.</summary>
    private string SpellingOf(string packageId) =>
        _assemblies.Select(assembly => assembly.Loaded.Module.AssemblyName)
            .FirstOrDefault(name => name.Equals(packageId, StringComparison.OrdinalIgnoreCase))
        ?? packageId.ToLowerInvariant();

    private void OpenFile(InputFile file)
    {
        (LoadedModule? loaded, FileKind kind) = ModuleLoader.Load(file, Dependencies);
        if (kind == FileKind.Archive)
        {
            _archive = Archive.Open(file);
            OpenTree(_archive.Tree);
            return;
        }

        Add(loaded ?? throw ExtractionException.For(file.Path, WrongFile.Explain(file, kind)));

        // A file out of an unpacked package has that package's dependencies.
        if (file is DiskFile && new FileInfo(file.Path).Directory is { Parent: { Name: "lib" or "ref", Parent.Parent: { } id } } framework
            && file.Beside($"../../{id.Name}.nuspec") is { } nuspec)
        {
            AddPackageDependencies(() => Nuspec.Read(nuspec, _ => { }), () => Frameworks.Parse(framework.Name));
        }
    }

    private void OpenTree(FileTree tree)
    {
        bool isPacked = _archive is not null;
        if (Package.Recognize(tree, isPacked) is { } package)
        {
            OpenPackage(package);
            return;
        }

        TreeAssemblies.Load(tree, options.Framework, Dependencies, _warnings.Add).ForEach(loaded => Add(loaded));
        if (_assemblies.Count == 0)
        {
            string reasons = string.Concat(_warnings.Take(3).Select(warning => "; " + warning));
            throw ExtractionException.For(tree.Path, $"no .NET assembly in this {(isPacked ? "archive" : "folder")} or below it{reasons}");
        }
    }

    private void OpenPackage(Package package)
    {
        var nuspec = Nuspec.Read(package.NuspecFile, _warnings.Add);
        if (package.ChooseFramework(options.Framework) is { } target)
        {
            IReadOnlyList<InputFile>? native = package.ImplementationFor(target);
            IReadOnlyList<InputFile> implementations = native ?? package.ForOtherRuntime(target) ?? [];
            if (native is null && implementations.Count > 0)
            {
                _warnings.Add("the package has no implementation for this platform; external_resources names one for another");
            }

            HashSet<InputFile> surface = [.. package.SurfaceFor(target)];
            FileTree files = package.Tree with { Entries = [.. package.Tree.Entries.Where(entry => surface.Contains(entry.File))] };
            foreach (LoadedModule loaded in TreeAssemblies.Load(files, framework: null, Dependencies, _warnings.Add))
            {
                Add(loaded, implementations.FirstOrDefault(file => file.Name.Equals(loaded.File.Name, StringComparison.OrdinalIgnoreCase)));
            }

            AddPackageDependencies(() => nuspec, () => target);
        }

        if (_assemblies.Count == 0)
        {
            throw _warnings.Count > 0 && package.Assets.Count > 0
                ? ExtractionException.For(FullPath, $"nothing to extract: {_warnings[^1]}")
                : EmptyPackage.Explain(package, nuspec);
        }
    }

    private void Add(LoadedModule loaded, InputFile? implementation = null)
    {
        Dependencies.AddInput(loaded);
        _assemblies.Add(new InputAssembly(loaded, implementation ?? loaded.File));
    }

    private void AddPackageDependencies(Func<Nuspec> nuspec, Func<NuGetFramework> target) =>
        _packageProbes.Add(Dependencies.Among(() => new PackageCache(machine.PackageCache).AssembliesOfDependencies(nuspec(), target())));

    private void AddProbes()
    {
        InputFile[] files = [.. _assemblies.Select(assembly => assembly.Loaded.File)];
        InputFile[] fromDepsFiles = [.. files.Select(file => file.Beside(Path.ChangeExtension(file.Name, ".deps.json"))).OfType<InputFile>()
            .SelectMany(deps => DepsFile.ReadAssemblies(deps, machine.PackageCache, _warnings.Add))];
        Dependencies.AddProbes([
            .. options.References.Select(Dependencies.InFolder),
            .. files.DistinctBy(file => Path.GetDirectoryName(file.Path)).Select(Dependencies.Beside),
            Dependencies.Among(() => fromDepsFiles),
            .. _packageProbes,
            .. machine.SharedFrameworks.Concat(machine.ReferencePacks).Select(Dependencies.InFolder),
        ]);
    }
}
