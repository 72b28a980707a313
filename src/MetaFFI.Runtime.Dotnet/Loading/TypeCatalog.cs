using System.Reflection;

namespace MetaFFI.Runtime.Dotnet.Loading;

/// <summary>An assembly that may not be loaded yet. With no module, it is the framework's.</summary>
internal sealed record Listing(Module? Module, AssemblyIndex Index)
{
    public Type? FindType(string reflectionName)
    {
        Assembly? assembly = Module is null ? Framework.Load(Index.Name) : Module.TryLoad(Index.Name);
        return assembly is null ? null : TypeCatalog.TypeIn(assembly, reflectionName);
    }
}

/// <summary>Finds a public type by its name alone: in the modules, their dependencies and the framework.</summary>
internal static class TypeCatalog
{
    /// <summary>The names, as reflection spells them, of the outermost types that there are.</summary>
    public static IEnumerable<string> AllNames => InScope(null).Concat(Nearby(null)).SelectMany(each => each.Index.FullNames).Distinct();

    /// <summary>The first of the spellings that names a type. Only one that is in no likely place has every file read, once.</summary>
    public static Type? Find(IReadOnlyList<string> reflectionNames, Module? preferred = null)
    {
        foreach (Assembly assembly in Likely(reflectionNames[0], preferred))
        {
            foreach (string name in reflectionNames)
            {
                if (TypeIn(assembly, name) is { } type)
                {
                    return type;
                }
            }
        }

        return Search(reflectionNames, preferred);
    }

    /// <summary>What C# source beside the modules would see: the framework, and each module with all that it depends on.</summary>
    public static IEnumerable<Listing> InScope(Module? preferred)
    {
        Module[] modules = InOrder(preferred);
        IEnumerable<Listing> ofFramework = Framework.AllIndexes.Select(index => new Listing(LoaderOf(index.Name, modules), index));
        return ofFramework.Concat(modules.SelectMany(module => module.Reach.Select(index => new Listing(module, index))));
    }

    /// <summary>The assemblies that are quick to ask, and usually have the answer.</summary>
    public static IEnumerable<Assembly> Likely(string typeName, Module? preferred)
    {
        Module[] modules = InOrder(preferred);
        foreach (Module module in modules)
        {
            foreach (Assembly assembly in module.OwnAssemblies)
            {
                yield return assembly;
            }
        }

        yield return typeof(object).Assembly;

        // Most of the framework's assemblies are named after a namespace.
        for (int end = typeName.Length; end > 0; end = typeName.LastIndexOf('.', end - 1))
        {
            string name = typeName[..end];
            if (name != "System" && Framework.Has(name) && (LoaderOf(name, modules)?.TryLoad(name) ?? Framework.Load(name)) is { } guess)
            {
                yield return guess;
            }
        }
    }

    public static Type? TypeIn(Assembly assembly, string name) => assembly.GetType(name) is { IsVisible: true } type ? type : null;

    /// <summary>The module, if any, that has a newer copy of that part of the framework.</summary>
    private static Module? LoaderOf(string name, Module[] modules) =>
        Array.Find(modules, module => !module.IsInMain && module.Offer(name) is { } own && !SharedAssemblies.IsInFramework(own));

    private static Module[] InOrder(Module? preferred) =>
        preferred is null ? Modules.All : [preferred, .. Array.FindAll(Modules.All, other => other != preferred)];

    private static Type? Search(IReadOnlyList<string> reflectionNames, Module? preferred) =>
        InScope(preferred).Concat(Nearby(preferred))
            .SelectMany(each => reflectionNames.Where(name => each.Index.Defines(name.Split('+')[0])).Select(each.FindType))
            .FirstOrDefault(type => type is not null);

    /// <summary>What a module does not depend on, but can load: the files beside it, and the other installed frameworks.</summary>
    public static IEnumerable<Listing> Nearby(Module? preferred) => InOrder(preferred).SelectMany(module =>
    {
        lock (Modules.Gate)
        {
            IEnumerable<string> names = module.Files.NeighbourNames.Concat(module.Files.OtherFrameworkNames);
            return names.Select(module.Offer).OfType<AssemblyBuild>().Select(build => new Listing(module, build.Index)).ToList();
        }
    });
}
