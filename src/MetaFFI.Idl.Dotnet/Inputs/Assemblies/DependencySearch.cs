using MetaFFI.Idl.Dotnet.Inputs.Files;
using MetaFFI.Idl.Dotnet.Inputs.Installed;
using MetaFFI.Idl.Dotnet.Inputs.Packages;

namespace MetaFFI.Idl.Dotnet.Inputs.Assemblies;

/// <summary>The places where the dependencies of an input may be. docs/inputs.md gives their order.</summary>
internal sealed class DependencySearch
{
    private static readonly string[] Extensions = [".dll", ".exe", ".winmd"];

    private readonly Lazy<IReadOnlyList<LibraryFiles>> _libraries;
    private readonly Lazy<ILookup<string, InputFile>> _toCompile;
    private readonly Lazy<ILookup<string, InputFile>> _toRun;

    /// <summary>The libraries are costly to list, and so are listed only if they are reached.</summary>
    public DependencySearch(
        IReadOnlyList<InputFile> neighbours, Func<IReadOnlyList<LibraryFiles>> listLibraries, FrameworkFolders frameworks)
    {
        Neighbours = neighbours;
        Frameworks = frameworks;
        _libraries = new(listLibraries);
        _toCompile = new(() => ByName(library => library.Compile.Concat(library.Runtime).Concat(library.Unlisted)));
        _toRun = new(() => ByName(library => library.Runtime.Concat(library.Unlisted)));
    }

    /// <summary>A file in each folder that is looked in first.</summary>
    public IReadOnlyList<InputFile> Neighbours { get; }

    public FrameworkFolders Frameworks { get; }

    public IReadOnlyList<LibraryFiles> Libraries => _libraries.Value;

    /// <summary>A name from an assembly is untrusted, and must not lead out of the folder it is looked for in.</summary>
    public static bool IsFileName(string name) => name.Length is > 0 and < 250 && !name.AsSpan().ContainsAny("/\\:\0");

    public static InputFile NeighbourIn(string folder) => new DiskFile(Path.GetFullPath(Path.Join(folder, "_")));

    public static InputFile? Beside(InputFile neighbour, string assemblyName) =>
        Extensions.Select(extension => neighbour.Beside(assemblyName + extension)).FirstOrDefault(found => found is not null);

    /// <summary>The files that may be that assembly, the best first. A reference assembly has types, but does not run.</summary>
    public IEnumerable<(InputFile File, bool IsOfFramework)> Candidates(string name, bool toRun, Func<InputFile, Version?> versionOf)
    {
        if (!IsFileName(name))
        {
            yield break;
        }

        foreach (InputFile file in Neighbours.Select(neighbour => Beside(neighbour, name)).OfType<InputFile>())
        {
            yield return (file, false);
        }

        // Between a package and a framework in use the higher version wins, and of equals the framework.
        InputFile[] ofPackage = [.. (toRun ? _toRun : _toCompile).Value[name].Take(1)];
        bool isBaseAlone = ofPackage.Length > 0 && !Libraries.Any(library => library.HasFrameworkReferences);
        InputFile[] ofDotnetFramework = toRun ? [] : In(Frameworks.OfDotnetFramework, name);
        InputFile[] ofFrameworks = ofDotnetFramework.Length > 0
            ? ofDotnetFramework
            : In(isBaseAlone ? Frameworks.Usual.Take(1) : Frameworks.Usual, name);
        InputFile[] rivals = [.. ofFrameworks, .. ofPackage];
        foreach (InputFile file in rivals.Length > 1 ? [.. rivals.OrderByDescending(versionOf)] : rivals)
        {
            yield return (file, ofFrameworks.Contains(file));
        }

        foreach (InputFile file in toRun ? [] : In(Frameworks.Others, name))
        {
            yield return (file, true);
        }
    }

    private static InputFile[] In(IEnumerable<string> folders, string name) =>
        [.. folders.Select(folder => DiskFile.IfExists(Path.Join(folder, name + ".dll"))).OfType<InputFile>()];

    private ILookup<string, InputFile> ByName(Func<LibraryFiles, IEnumerable<InputFile>> filesOf) =>
        Libraries.SelectMany(filesOf).ToLookup(file => Path.GetFileNameWithoutExtension(file.Name), StringComparer.OrdinalIgnoreCase);
}
