using System.Reflection;
using MetaFFI.Idl.Dotnet.Inputs;
using MetaFFI.Runtime.Dotnet.Errors;

namespace MetaFFI.Runtime.Dotnet.Loading;

/// <summary>
/// Decides which copy of an assembly a module gets. As in a restore, a higher version serves for a lower one.
/// Callers hold <see cref="Modules.Gate"/>.
/// </summary>
internal static class SharedAssemblies
{
    private static readonly List<Loaded> All = [];
    private static readonly Version AnyVersion = new(0, 0, 0, 0);

    public static Assembly Add(Module owner, Assembly assembly)
    {
        All.Add(new Loaded(owner, assembly));
        return assembly;
    }

    /// <summary>Null where the framework's copy is the one, or there is none.</summary>
    public static Assembly? Choose(Module module, AssemblyName request)
    {
        string name = request.Name ?? "";
        RunnableAssembly? own = module.Files.FindAssembly(name);
        Version wanted = own?.Version ?? request.Version ?? AnyVersion;
        if (Framework.Has(name) && (own is null || VersionOf(Framework.Load(name)) >= wanted))
        {
            return null;
        }

        Loaded? shared =
            All.Find(loaded => loaded.Name.Equals(name, StringComparison.OrdinalIgnoreCase) && Serves(loaded, module, own, wanted));
        if (shared is not null)
        {
            return shared.Assembly;
        }

        // A library that the user has named wins over another's dependency on it, whichever is used first.
        Module? provider = module.Owns(name) ? null : Array.Find(Modules.All, other => other.Owns(name) && Offers(other, name) >= wanted);
        provider ??= own is null ? Array.Find(Modules.All, other => Offers(other, name) >= wanted) : null;
        if (provider is not null)
        {
            return provider.Require(name);
        }

        return own is null ? null : Add(module, Load(module, own));
    }

    private static Assembly Load(Module module, RunnableAssembly assembly)
    {
        try
        {
            return module.LoadFile(assembly.File);
        }
        catch (BadImageFormatException error)
        {
            throw new CallException($"{assembly.File.Path} cannot run here; it may be for another system or processor", error);
        }
    }

    private static Version VersionOf(Assembly assembly) => assembly.GetName().Version ?? AnyVersion;

    private static Version? Offers(Module module, string name) => module.Files.FindAssembly(name)?.Version;

    private static bool Serves(Loaded loaded, Module module, RunnableAssembly? own, Version wanted)
    {
        if (loaded.Owner == module)
        {
            return true;
        }

        // Of two builds that the user has named, neither stands for the other.
        bool areBothNamed = module.Owns(loaded.Name) && loaded.Owner.Owns(loaded.Name);
        bool isNewEnough = areBothNamed
            ? own?.BuildId == loaded.Assembly.ManifestModule.ModuleVersionId
            : VersionOf(loaded.Assembly) >= wanted;
        return isNewEnough
            && !loaded.Assembly.GetReferencedAssemblies().Any(reference => IsTooOld(reference.Name ?? "", loaded.Owner, module));
    }

    /// <summary>An assembly is tied to its owner's dependencies, and their types would differ from the module's newer ones.</summary>
    private static bool IsTooOld(string dependency, Module owner, Module module) =>
        Offers(module, dependency) is { } needed && Offers(owner, dependency) is var offered && (offered is null || offered < needed)
        && owner.TryLoad(dependency) is { } bound && VersionOf(bound) < needed;

    private sealed record Loaded(Module Owner, Assembly Assembly)
    {
        public string Name => field ??= Assembly.GetName().Name ?? "";
    }
}
