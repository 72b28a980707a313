using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;

namespace MetaFFI.Runtime.Dotnet.Loading;

/// <summary>The assemblies that the running .NET was started with.</summary>
internal static class Framework
{
    private static readonly string Files = (AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES") as string ?? "") + Path.PathSeparator;

    public static string Folder => Path.TrimEndingDirectorySeparator(RuntimeEnvironment.GetRuntimeDirectory());

    public static string[] AllFiles => Files.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>By their paths. The files do not change while .NET runs.</summary>
    private static ConcurrentDictionary<string, AssemblyIndex> Indexes => LazyInitializer.EnsureInitialized(ref field);

    public static IEnumerable<AssemblyIndex> AllIndexes => AllFiles.Select(file => Indexes.GetOrAdd(file, AssemblyIndex.Read));

    public static AssemblyIndex IndexOf(Assembly assembly) => Indexes.GetOrAdd(assembly.Location, AssemblyIndex.Read);

    public static bool Has(string name) =>
        Files.Contains($"{Path.DirectorySeparatorChar}{name}.dll{Path.PathSeparator}", StringComparison.OrdinalIgnoreCase);

    /// <summary>These are tied to the runtime itself, so no package can replace them.</summary>
    public static bool IsCore(string name) =>
        name is "System.Runtime" or "netstandard" or "mscorlib" or "System.Private.CoreLib" or "System.Collections" or "System.Linq";

    public static Assembly Load(string name) => AssemblyLoadContext.Default.LoadFromAssemblyName(new AssemblyName { Name = name });
}
