using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;
using MetaFFI.Idl.Dotnet.Inputs;
using MetaFFI.Runtime.Dotnet.Errors;

namespace MetaFFI.Runtime.Dotnet.Loading;

/// <summary>
/// What one module path stands for. Its context only knows where to look: an assembly that another module has loaded is
/// taken from there wherever that serves, so objects pass between them.
/// </summary>
internal sealed class Module : AssemblyLoadContext
{
    /// <summary>The one assembly of a module that is a plain file, or a part of the framework.</summary>
    private Assembly? _single;
    private ConcurrentDictionary<string, bool>? _missing;

    private Module(string path)
        : base(path) => Folder = "";

    public string Folder { get; private set; }

    /// <summary>Read only when it is needed, since that takes as long as the rest of the start.</summary>
    public ModuleFiles Files => field ??= new ModuleFiles(Name ?? "");

    public IEnumerable<Assembly> OwnAssemblies => _single is null ? Files.OwnNames.Select(TryLoad).OfType<Assembly>() : [_single];

    public static Module Open(string path)
    {
        var module = new Module(path);
        module._single = module.TryOpenDirectly(path);
        module.Folder = module._single is { } single ? Path.GetDirectoryName(single.Location) ?? "" : module.Files.Folder;
        return module;
    }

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

    /// <summary>Null leaves it to the framework.</summary>
    public Assembly? Resolve(AssemblyName name)
    {
        lock (Modules.Gate)
        {
            return name.CultureName is { Length: > 0 } ? LoadSatellite(name) : SharedAssemblies.Choose(this, name);
        }
    }

    public Assembly LoadFile(InputFile file)
    {
        if (file is DiskFile)
        {
            return LoadFromAssemblyPath(file.Path);
        }

        using Stream content = file.Open();
        return LoadFromStream(content);
    }

    public string? ExplainMissing(Exception failure)
    {
        string? text = failure switch
        {
            FileNotFoundException assembly => assembly.FileName + ",",
            DllNotFoundException => failure.Message,
            _ => null,
        };
        string? name = _missing?.Keys.FirstOrDefault(name =>
            text is not null
                && (text.StartsWith(name + ",", StringComparison.Ordinal) || text.Contains($"'{name}'", StringComparison.Ordinal)));
        return name is null ? null : $"{name}, which {Name} needs, was looked for in: {Files.Places}";
    }

    protected override Assembly? Load(AssemblyName assemblyName)
    {
        string name = assemblyName.Name ?? "";
        return Framework.IsCore(name) ? null : Resolve(assemblyName) ?? NoteMissing<Assembly>(name);
    }

    protected override nint LoadUnmanagedDll(string unmanagedDllName)
    {
        InputFile? file = FromAnyModule(files => files.FindNative(unmanagedDllName)) ?? NoteMissing<InputFile>(unmanagedDllName);
        return file is null ? 0 : NativeLibraries.Load(file);
    }

    private static bool HasName(Assembly assembly, string simpleName) =>
        assembly.FullName is { } full && full.Length > simpleName.Length && full[simpleName.Length] == ','
        && full.StartsWith(simpleName, StringComparison.OrdinalIgnoreCase);

    /// <summary>Null where there is more to know: which build to run, or whether another module has it already.</summary>
    private Assembly? TryOpenDirectly(string path)
    {
        string name = Path.GetFileNameWithoutExtension(path);
        string? folder = Path.GetDirectoryName(path);
        if (Framework.Has(path) || (Framework.Has(name) && folder == Framework.Folder))
        {
            return Framework.Load(folder == Framework.Folder ? name : path);
        }

        bool hasOtherBuilds = Directory.Exists(Path.Join(folder, "runtimes")) || Directory.Exists(Path.Join(folder, "../../runtimes"));
        if (Modules.All.Length > 0 || hasOtherBuilds || Framework.Has(name) || new FileInfo(path) is not { Exists: true, Length: > 0 })
        {
            return null;
        }

        try
        {
            return SharedAssemblies.Add(this, LoadFromAssemblyPath(path));
        }
        catch (Exception error) when (error is BadImageFormatException or FileLoadException)
        {
            return null;
        }
    }

    private Assembly? LoadSatellite(AssemblyName name) =>
        FromAnyModule(files => files.FindSatellite(name.Name ?? "", name.CultureName ?? "")) is { } file ? LoadFile(file) : null;

    /// <summary>A user may name a library and its translations, or its native code, as modules of their own.</summary>
    private InputFile? FromAnyModule(Func<ModuleFiles, InputFile?> find)
    {
        lock (Modules.Gate)
        {
            return Modules.All.Prepend(this).Distinct().Select(module => find(module.Files)).FirstOrDefault(file => file is not null);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private T? NoteMissing<T>(string name) where T : class
    {
        LazyInitializer.EnsureInitialized(ref _missing).TryAdd(name, true);
        return null;
    }
}
