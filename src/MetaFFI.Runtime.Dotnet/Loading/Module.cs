using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;
using MetaFFI.Runtime.Dotnet.Errors;

namespace MetaFFI.Runtime.Dotnet.Loading;

/// <summary>
/// What one module path stands for. It knows where to look. Its assemblies go into the <see cref="MainContext"/>, and into
/// this one only in a conflict; either way, one that another module has loaded is taken wherever it serves.
/// </summary>
internal sealed class Module : AssemblyLoadContext
{
    private readonly string[] _paths;

    /// <summary>The one assembly of a module that is a plain file, or a part of the framework.</summary>
    private Assembly? _single;

    private Module(string[] paths)
        : base(string.Join(';', paths)) => _paths = paths;

    public string Folder { get; private set; } = "";

    public bool IsInMain { get; private set; }

    public bool IsOfFramework { get; private set; }

    /// <summary>Read only when it is needed, since that takes as long as the rest of the start.</summary>
    public ModuleFiles Files => field ??= new ModuleFiles(_paths);

    public IEnumerable<Assembly> OwnAssemblies => _single is null ? Files.OwnNames.Select(TryLoad).OfType<Assembly>() : [_single];

    /// <summary>Its own assemblies and all that they depend on, but for the framework's.</summary>
    public IReadOnlyList<AssemblyIndex> Reach => field ??= FindReach();

    public static Module Open(string[] paths)
    {
        var module = new Module(paths);
        module._single = paths is [var path] ? module.TryOpenDirectly(path) : null;
        module.Folder = module._single is { } single ? Path.GetDirectoryName(single.Location) ?? "" : module.Files.Folder;
        module.IsInMain = module._single is not null || MainContext.Admits(module, module.Files);
        return module;
    }

    public static bool HasName(Assembly assembly, string simpleName) =>
        assembly.FullName is { } full && full.Length > simpleName.Length && full[simpleName.Length] == ','
        && full.StartsWith(simpleName, StringComparison.OrdinalIgnoreCase);

    /// <summary>The assembly that an entity path names.</summary>
    public Assembly Require(string simpleName)
    {
        if (_single is not null && HasName(_single, simpleName))
        {
            return _single;
        }

        if (HasName(typeof(Module).Assembly, simpleName))
        {
            return typeof(Module).Assembly;
        }

        try
        {
            return LoadFromAssemblyName(new AssemblyName { Name = simpleName });
        }
        catch (FileNotFoundException error)
        {
            throw new CallException($"{Name}: the assembly {simpleName} was not found", error);
        }
    }

    public Assembly? TryLoad(string simpleName)
    {
        try
        {
            return Require(simpleName);
        }
        catch (Exception error) when (error is CallException or FileLoadException or BadImageFormatException)
        {
            return null;
        }
    }

    /// <summary>Whether the user named this very assembly, rather than something that needs it.</summary>
    public bool Owns(string simpleName) => _single is null ? Files.Owns(simpleName) : HasName(_single, simpleName);

    /// <summary>The file that it would run by itself; null where it has none, or the framework's is the one.</summary>
    public AssemblyBuild? Offer(string simpleName)
    {
        lock (Modules.Gate)
        {
            return Files.FindAssembly(simpleName);
        }
    }

    public Assembly LoadFile(string file) => (IsInMain ? Default : this).LoadFromAssemblyPath(file);

    public Assembly? FindSatellite(AssemblyName name) =>
        FromAnyModule(files => files.FindSatellite(name.Name ?? "", name.CultureName ?? "")) is { } file ? LoadFile(file) : null;

    public nint FindNative(string name) => FromAnyModule(files => files.FindNative(name)) is { } file ? NativeLibrary.Load(file) : 0;

    protected override Assembly? Load(AssemblyName assemblyName)
    {
        lock (Modules.Gate)
        {
            return Framework.IsCore(assemblyName.Name ?? "") ? null
                : assemblyName.CultureName is { Length: > 0 } ? FindSatellite(assemblyName)
                : SharedAssemblies.Choose(this, assemblyName);
        }
    }

    protected override nint LoadUnmanagedDll(string unmanagedDllName) => FindNative(unmanagedDllName);

    /// <summary>Null where there is more to know: which build to run, or whether another module has it already.</summary>
    private Assembly? TryOpenDirectly(string path)
    {
        string name = Path.GetFileNameWithoutExtension(path);
        string? folder = Path.GetDirectoryName(path);
        IsOfFramework = Framework.Has(path) || (Framework.Has(name) && folder == Framework.Folder);
        if (IsOfFramework)
        {
            return Framework.Load(folder == Framework.Folder ? name : path);
        }

        bool isFirst = Array.TrueForAll(Modules.All, other => other.IsOfFramework);
        if (!isFirst || new FileInfo(path) is not { Exists: true, Length: > 0 } || !MainContext.IsPlainFile(path))
        {
            return null;
        }

        try
        {
            // A .NET that we joined may have another file of that name loaded already.
            Assembly loaded = Default.LoadFromAssemblyPath(path);
            return loaded.Location == path ? SharedAssemblies.Add(this, loaded) : null;
        }
        catch (Exception error) when (error is BadImageFormatException or FileLoadException)
        {
            return null;
        }
    }

    private List<AssemblyIndex> FindReach()
    {
        lock (Modules.Gate)
        {
            List<AssemblyIndex> reach = _single is null || IsOfFramework ? [] : [AssemblyIndex.Read(_single.Location)];
            List<string> names = _single is null ? [.. Files.BroughtNames] : reach is [var own] ? [.. own.References] : [];
            var seen = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
            for (int i = 0; i < names.Count; i++)
            {
                bool isFrameworks = _single is not null && Framework.Has(names[i]);
                if (seen.Add(names[i]) && !isFrameworks && Offer(names[i]) is { } build)
                {
                    reach.Add(build.Index);
                    names.AddRange(build.Index.References);
                }
            }

            return reach;
        }
    }

    /// <summary>A user may name a library and its translations, or its native code, as modules of their own.</summary>
    private string? FromAnyModule(Func<ModuleFiles, string?> find)
    {
        lock (Modules.Gate)
        {
            return Modules.All.Prepend(this).Distinct().Select(module => find(module.Files)).FirstOrDefault(file => file is not null);
        }
    }
}
