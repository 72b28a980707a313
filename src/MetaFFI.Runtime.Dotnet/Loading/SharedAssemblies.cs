using System.Reflection;
using System.Runtime.Loader;
using MetaFFI.Runtime.Dotnet.Errors;

namespace MetaFFI.Runtime.Dotnet.Loading;

/// <summary>
/// Decides which copy of an assembly a module gets. As in a restore, a later release serves for an earlier one.
/// Callers hold <see cref="Modules.Gate"/>.
/// </summary>
internal static class SharedAssemblies
{
    private static readonly List<Loaded> All = [];

    public static Assembly Add(Module owner, Assembly assembly)
    {
        All.Add(new Loaded(owner, assembly));
        return assembly;
    }

    public static bool IsInFramework(AssemblyBuild build) =>
        Framework.Has(build.Name) && VersionOf(Framework.Load(build.Name)) >= build.Version;

    /// <summary>Whether <paramref name="owner"/>'s build can be used in place of <paramref name="module"/>'s own.</summary>
    public static bool Serves(AssemblyBuild build, Module? owner, Module module, AssemblyBuild own)
    {
        // Of two builds that the user has named, neither stands for the other.
        bool areBothNamed = module.Owns(own.Name) && owner?.Owns(own.Name) == true;
        return areBothNamed ? build.IsSameCode(own) : build.CanStandFor(own);
    }

    /// <summary>Null where the framework's copy is the one, or there is none.</summary>
    public static Assembly? Choose(Module module, AssemblyName request)
    {
        string name = request.Name ?? "";
        AssemblyBuild? own = module.Offer(name);
        if (own is null ? Framework.Has(name) : IsInFramework(own))
        {
            return null;
        }

        bool Suits(AssemblyBuild? build, Module owner) =>
            build is not null && (own is null ? !(build.Version < request.Version) : Serves(build, owner, module, own));
        bool IsShared(Loaded loaded) => loaded.Owner == module || (Suits(loaded.Build, loaded.Owner) && !IsTiedToOlder(loaded, module));

        // The main context has one assembly of each name, whichever of its modules asks first.
        if (module.IsInMain && MainContext.ProviderOf(name) is { } first && first != module)
        {
            return Choose(first, request);
        }

        if (All.Find(loaded => Module.HasName(loaded.Assembly, name) && IsShared(loaded)) is { } shared)
        {
            return shared.Assembly;
        }

        // A library that the user has named wins over another's dependency on it, whichever is used first.
        Module? provider = module.Owns(name) ? null : Array.Find(Modules.All, other => other.Owns(name) && Suits(other.Offer(name), other));
        provider ??= own is null ? Array.Find(Modules.All, other => Suits(other.Offer(name), other)) : null;
        if (provider is not null && !(provider.IsInMain && module.IsInMain))
        {
            return provider.Require(name);
        }

        return own is null ? null : Add(module, Load(module, own));
    }

    private static Assembly Load(Module module, AssemblyBuild build)
    {
        try
        {
            IEnumerable<Assembly> loaded = module.IsInMain ? AssemblyLoadContext.Default.Assemblies : [];
            Assembly? there = loaded.FirstOrDefault(each => Module.HasName(each, build.Name));
            return there ?? module.LoadFile(build.File);
        }
        catch (BadImageFormatException error)
        {
            throw new CallException($"{build.File} cannot run here; it may be for another system or processor", error);
        }
    }

    private static Version? VersionOf(Assembly assembly) => assembly.GetName().Version;

    /// <summary>An assembly is tied to its owner's dependencies, at any depth, and those may not serve for the module's.</summary>
    private static bool IsTiedToOlder(Loaded loaded, Module module)
    {
        List<string> names = [.. loaded.Build?.Index.References ?? []];
        for (int i = 0; i < names.Count; i++)
        {
            AssemblyBuild? owners = loaded.Owner.Offer(names[i]);
            if (module.Offer(names[i]) is { } needed && owners?.CanStandFor(needed) != true && !IsBoundWell(loaded.Owner, needed))
            {
                return true;
            }

            names.AddRange([.. owners?.Index.References.Except(names) ?? []]);
        }

        return false;
    }

    private static bool IsBoundWell(Module owner, AssemblyBuild needed) =>
        IsInFramework(needed)
        || owner.TryLoad(needed.Name) is not { } bound
        || AssemblyBuild.Read(bound.Location)?.CanStandFor(needed) == true;

    private sealed record Loaded(Module Owner, Assembly Assembly)
    {
        public AssemblyBuild? Build => field ??= AssemblyBuild.Read(Assembly.Location);
    }
}
