using System.Collections.Concurrent;
using System.Reflection;
using MetaFFI.Idl.Dotnet.Inputs;

namespace MetaFFI.Runtime.Dotnet.Loading;

/// <summary>Finds a public type by its name alone: in the modules, their dependencies and the framework.</summary>
internal static class TypeCatalog
{
    private static readonly ConcurrentDictionary<string, string[]> TypesByFile = new();

    /// <summary>The names, as reflection spells them, of the outermost types that there are.</summary>
    public static IEnumerable<string> AllNames => AllFiles().SelectMany(each => TypesIn(each.File)).Distinct();

    /// <summary>The first of the spellings that names a type. A miss reads the metadata of every file, once.</summary>
    public static Type? Find(IReadOnlyList<string> reflectionNames, Module? preferred = null)
    {
        IEnumerable<Assembly> assemblies = Likely(reflectionNames[0], preferred).Concat(Listing(reflectionNames));
        return assemblies.SelectMany(assembly => reflectionNames.Select(name => TypeIn(assembly, name)))
            .FirstOrDefault(type => type is not null);
    }

    private static Type? TypeIn(Assembly assembly, string name) => assembly.GetType(name) is { IsVisible: true } type ? type : null;

    private static IEnumerable<Assembly> Likely(string typeName, Module? preferred)
    {
        Module[] modules = preferred is null ? Modules.All : [preferred, .. Modules.All];
        foreach (Assembly assembly in modules.SelectMany(module => module.OwnAssemblies).Append(typeof(object).Assembly))
        {
            yield return assembly;
        }

        // Most of the framework's assemblies are named after a namespace. A module may have a newer copy.
        for (int end = typeName.Length; end > 0; end = typeName.LastIndexOf('.', end - 1))
        {
            if (Framework.Has(typeName[..end]) && modules.Select(module => module.TryLoad(typeName[..end])).FirstOrDefault() is { } guess)
            {
                yield return guess;
            }
        }
    }

    private static IEnumerable<Assembly> Listing(IReadOnlyList<string> reflectionNames)
    {
        HashSet<string> outermost = [.. reflectionNames.Select(name => name.Split('+')[0])];
        return AllFiles().Where(each => TypesIn(each.File).Any(outermost.Contains))
            .Select(each => each.Module.TryLoad(Path.GetFileNameWithoutExtension(each.File.Name))).OfType<Assembly>();
    }

    private static List<(Module Module, InputFile File)> AllFiles()
    {
        lock (Modules.Gate)
        {
            IEnumerable<(Module, InputFile)> framework =
                Modules.All.Take(1).SelectMany(first => Framework.AllFiles.Select(path => (first, (InputFile)new DiskFile(path))));
            return [.. framework, .. Modules.All.SelectMany(module => module.Files.Assemblies.Select(file => (module, file)))];
        }
    }

    private static string[] TypesIn(InputFile file) => TypesByFile.GetOrAdd(file.Path, _ => RunnableInput.ReadTypeNames(file));
}
