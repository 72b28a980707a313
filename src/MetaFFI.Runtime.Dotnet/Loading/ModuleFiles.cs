using MetaFFI.Idl.Dotnet;
using MetaFFI.Idl.Dotnet.Inputs.Files;
using MetaFFI.Runtime.Dotnet.Errors;

namespace MetaFFI.Runtime.Dotnet.Loading;

/// <summary>
/// The files of a module, whose parts resolve as one project's references would. Callers hold <see cref="Modules.Gate"/>.
/// </summary>
internal sealed class ModuleFiles
{
    private readonly RunnableInput[] _parts;

    public ModuleFiles(string[] paths)
    {
        try
        {
            _parts = Array.ConvertAll(paths, path => new RunnableInput(path));
        }
        catch (ExtractionException error)
        {
            throw new CallException(error.Message, error);
        }

        if (Array.FindAll(_parts, part => part.IsPackage) is { Length: > 1 } packages)
        {
            RunnableInput.ResolveTogether(packages);
        }

        OwnNames = [.. _parts.SelectMany(part => part.OwnNames).Distinct(StringComparer.OrdinalIgnoreCase)];
    }

    public string Folder => _parts[0].Folder;

    public string Places => string.Join(", ", _parts.SelectMany(part => part.Places).Distinct());

    public IReadOnlyList<string> OwnNames { get; }

    /// <summary>Its own assemblies, and those of the packages that it brings.</summary>
    public IEnumerable<string> BroughtNames => NamesOf(part => part.BroughtNames());

    public IEnumerable<string> NeighbourNames => NamesOf(part => part.NeighbourNames());

    public IEnumerable<string> OtherFrameworkNames => _parts[0].OtherFrameworkNames();

    public IEnumerable<string> NativeNames => NamesOf(part => part.NativeNames());

    public bool Owns(string simpleName) => OwnNames.Contains(simpleName, StringComparer.OrdinalIgnoreCase);

    /// <summary>Of the parts' copies, the one that serves them all.</summary>
    /// <exception cref="CallException">None does.</exception>
    public AssemblyBuild? FindAssembly(string simpleName)
    {
        IEnumerable<AssemblyBuild> offered = _parts.Select(part => part.FindAssembly(simpleName)).OfType<AssemblyBuild>();
        AssemblyBuild[] builds = [.. offered.DistinctBy(build => build.File)];
        if (builds.Length < 2)
        {
            return builds.FirstOrDefault();
        }

        string files = string.Join(" and ", builds.Select(build => build.File));
        return Array.Find(builds, build => Array.TrueForAll(builds, build.CanStandFor))
            ?? throw new CallException($"{files} have one name, and neither can stand for the other. Load their modules apart");
    }

    public string? FindSatellite(string name, string culture) => FirstOf(part => part.FindSatellite(name, culture));

    /// <summary>It tries the names that .NET itself does for a <c>DllImport</c>.</summary>
    public string? FindNative(string name)
    {
        string suffix = OperatingSystem.IsMacOS() ? ".dylib" : ".so";
        string[] names = OperatingSystem.IsWindows() ? [name + ".dll", name] : [name + suffix, $"lib{name}{suffix}", name, "lib" + name];
        return names.Select(each => FirstOf(part => part.FindNative(each))).FirstOrDefault(file => file is not null);
    }

    private string? FirstOf(Func<RunnableInput, InputFile?> find) => _parts.Select(find).FirstOrDefault(file => file is not null)?.Path;

    private IEnumerable<string> NamesOf(Func<RunnableInput, IEnumerable<string>> names) =>
        _parts.SelectMany(names).Distinct(StringComparer.OrdinalIgnoreCase);
}
