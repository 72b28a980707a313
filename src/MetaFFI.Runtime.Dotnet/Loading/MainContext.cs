using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;

namespace MetaFFI.Runtime.Dotnet.Loading;

/// <summary>
/// .NET's default load context, where a program's assemblies are. Only there do <c>Assembly.LoadFrom</c> and the framework's
/// look-ups by name find what a library has loaded. It holds one assembly of each name, so a module in conflict stays out.
/// </summary>
internal static class MainContext
{
    public static void Watch()
    {
        AssemblyLoadContext.Default.Resolving += FindAssembly;
        AssemblyLoadContext.Default.ResolvingUnmanagedDll += (_, name) => Modules.All is [var first, ..] ? first.FindNative(name) : 0;
    }

    /// <summary>The module whose file the context takes for that name.</summary>
    public static Module? ProviderOf(string name) => Array.Find(Modules.All, module => module.IsInMain && module.Offer(name) is not null);

    public static bool Admits(Module module, ModuleFiles files)
    {
        foreach (string name in files.BroughtNames.Union(files.NeighbourNames, StringComparer.OrdinalIgnoreCase))
        {
            if (IsTaken(name) && !IsServed(module, name))
            {
                return false;
            }
        }

        return !files.NativeNames.Any(IsOnTheSystem);
    }

    /// <summary>Whether the file is alone in its folder but for others like it: no package's, and no newer part of the framework.</summary>
    public static bool IsPlainFile(string file)
    {
        string folder = Path.GetDirectoryName(file) ?? "";
        bool isInPackage = Path.GetFileName(Path.GetDirectoryName(folder)) is "lib" or "ref";
        if (isInPackage || File.Exists(Path.ChangeExtension(file, ".deps.json")) || Directory.Exists(Path.Join(folder, "runtimes")))
        {
            return false;
        }

        bool namesOtherFolders = Environment.GetEnvironmentVariable("METAFFI_IDL_DOTNET_OPTIONS")?.Contains("references") == true;
        static bool IsFrameworks(string each) => Framework.Has(Path.GetFileNameWithoutExtension(each));
        return !namesOtherFolders && !Array.Exists(Directory.GetFiles(folder, "*.dll"), IsFrameworks);
    }

    private static Assembly? LoadedAs(string name) =>
        AssemblyLoadContext.Default.Assemblies.FirstOrDefault(each => Module.HasName(each, name));

    private static bool IsTaken(string name) => Framework.Has(name) || ProviderOf(name) is not null || LoadedAs(name) is not null;

    private static bool IsServed(Module module, string name)
    {
        if (module.Offer(name) is not { } own)
        {
            return true;
        }

        if (Framework.Has(name))
        {
            return SharedAssemblies.IsInFramework(own);
        }

        Module? provider = ProviderOf(name);
        AssemblyBuild? taken = LoadedAs(name) is { } loaded ? AssemblyBuild.Read(loaded.Location) : provider?.Offer(name);
        return taken is not null && SharedAssemblies.Serves(taken, provider, module, own);
    }

    /// <summary>In the default context the system's library of that name would be found before the package's.</summary>
    private static bool IsOnTheSystem(string fileName)
    {
        bool isFound = NativeLibrary.TryLoad(fileName, out nint library);
        NativeLibrary.Free(library);
        return isFound;
    }

    /// <summary>
    /// It asks for the dependencies of the modules in it, and where the framework meets a type's name, as a serializer does.
    /// </summary>
    private static Assembly? FindAssembly(AssemblyLoadContext context, AssemblyName request)
    {
        lock (Modules.Gate)
        {
            string name = request.Name ?? "";
            if (request.CultureName is { Length: > 0 })
            {
                return Modules.All.Select(module => module.FindSatellite(request)).FirstOrDefault(satellite => satellite is not null);
            }

            Module? main = ProviderOf(name);
            bool isMainTooOld = main?.Offer(name)?.Version < request.Version;
            bool HasExactVersion(Module each) => each.Offer(name)?.Version == request.Version;
            Module? exact = main is null || isMainTooOld ? Array.Find(Modules.All, HasExactVersion) : null;
            Module? chosen = exact ?? main ?? Array.Find(Modules.All, each => each.Offer(name) is not null);
            return chosen is null ? null : SharedAssemblies.Choose(chosen, request);
        }
    }
}
