using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;
using MetaFFI.Runtime.Dotnet.Loading;

namespace MetaFFI.Runtime.Dotnet.Dynamic;

/// <summary>The extension methods of the modules, of whatever else is loaded, and of LINQ.</summary>
internal static class ExtensionMethods
{
    private static readonly ConcurrentDictionary<Assembly, Type[]> Classes = new();

    /// <summary>The framework's extension methods are mostly in assemblies that nothing else loads.</summary>
    private static readonly string[] OfFramework =
        ["System.Linq.AsyncEnumerable", "System.Collections.Immutable", "System.Net.Http.Json", "System.Memory"];

    /// <summary>With <paramref name="withDependencies"/> it first loads the assemblies that the modules refer to.</summary>
    public static IEnumerable<MethodInfo> Named(string name, bool withDependencies)
    {
        IEnumerable<Assembly> assemblies = Modules.All.SelectMany(module => module.OwnAssemblies.Concat(module.Assemblies))
            .Concat(AssemblyLoadContext.Default.Assemblies)
            .Append(typeof(Enumerable).Assembly)
            .Concat(withDependencies ? Modules.All.SelectMany(DependenciesOf) : []);
        return assemblies.Distinct().ToList()
            .SelectMany(assembly => Classes.GetOrAdd(assembly, ClassesIn))
            .SelectMany(type => type.GetMember(name, MemberTypes.Method, BindingFlags.Public | BindingFlags.Static)).Cast<MethodInfo>()
            .Where(method => method.Name == name && IsMarked(method));
    }

    private static IEnumerable<Assembly> DependenciesOf(Loading.Module module) =>
        module.Files.DependencyNames.Concat(OfFramework).Select(module.TryLoad).OfType<Assembly>();

    private static bool IsMarked(MemberInfo member)
    {
        try
        {
            return member.IsDefined(typeof(ExtensionAttribute), inherit: false);
        }
        catch (Exception error) when (error is IOException or TypeLoadException)
        {
            return false;
        }
    }

    private static Type[] ClassesIn(Assembly assembly) =>
        assembly.IsDynamic
            ? []
            : [.. TypesIn(assembly).OfType<Type>().Where(type => type is { IsPublic: true, IsAbstract: true, IsSealed: true })];

    private static Type?[] TypesIn(Assembly assembly)
    {
        try
        {
            return assembly.GetExportedTypes();
        }
        catch (Exception error) when (error is IOException or TypeLoadException or BadImageFormatException)
        {
            return LoadableTypesIn(assembly);
        }
    }

    private static Type?[] LoadableTypesIn(Assembly assembly)
    {
        try
        {
            return assembly.GetTypes();
        }
        catch (ReflectionTypeLoadException error)
        {
            return error.Types;
        }
    }
}
