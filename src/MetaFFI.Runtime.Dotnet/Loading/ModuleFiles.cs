using MetaFFI.Idl.Dotnet;
using MetaFFI.Idl.Dotnet.Inputs;
using MetaFFI.Runtime.Dotnet.Errors;

namespace MetaFFI.Runtime.Dotnet.Loading;

/// <summary>The files of a module, as the extractor's own code finds them.</summary>
internal sealed class ModuleFiles
{
    private readonly RunnableInput _input;

    public ModuleFiles(string path)
    {
        try
        {
            _input = new RunnableInput(path, OptionsParser.FromEnvironment(), Framework.Folder);
        }
        catch (ExtractionException error)
        {
            throw new CallException(error.Message, error);
        }
    }

    public string Folder => _input.Folder;

    public string Places => string.Join(", ", _input.Places);

    public IReadOnlyList<string> OwnNames => _input.OwnNames;

    public IEnumerable<string> DependencyNames => _input.DependencyNames();

    /// <summary>Its own assemblies, then those of its dependencies and of the other installed frameworks.</summary>
    public IEnumerable<InputFile> Assemblies => _input.AllAssemblies();

    public bool Owns(string simpleName) => OwnNames.Contains(simpleName, StringComparer.OrdinalIgnoreCase);

    public RunnableAssembly? FindAssembly(string simpleName) => _input.FindAssembly(simpleName);

    public InputFile? FindSatellite(string name, string culture) => _input.FindSatellite(name, culture);

    public InputFile? FindNative(string name) =>
        NativeLibraries.FileNamesOf(name).Select(_input.FindNative).FirstOrDefault(file => file is not null);
}
