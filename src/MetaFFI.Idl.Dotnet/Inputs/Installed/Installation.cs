using System.Runtime.InteropServices;
using System.Text;
using MetaFFI.Idl.Dotnet.Inputs.Files;
using MetaFFI.Idl.Dotnet.Inputs.Packages;
using NuGet.Versioning;

namespace MetaFFI.Idl.Dotnet.Inputs.Installed;

/// <summary>Where this machine keeps .NET, as its host finds it. It may be absent.</summary>
internal sealed class Installation
{
    public const string DotnetRootVariable = "DOTNET_ROOT";
    private const string BaseFramework = "Microsoft.NETCore.App";

    private readonly Lazy<string?> _dotnetRoot;
    private readonly Lazy<string[]> _sharedFrameworks;
    private readonly Lazy<string[]> _referencePacks;

    /// <summary>With <paramref name="running"/>, the folder of the framework that this process runs on, it is that .NET.</summary>
    public Installation(Func<string, string?> environment, string? running = null)
    {
        Variables = new EnvironmentVariables(environment);
        _ = NuGetVersion.TryParse(Path.GetFileName(running), out NuGetVersion? version);
        _dotnetRoot = new(() => running is null ? FindRoot() : Path.GetFullPath(Path.Join(running, "../../..")));
        _sharedFrameworks = new(() => [.. Products("shared", "*").Select(each => NewestVersion(each, version)).OfType<string>()]);
        _referencePacks = new(() => [.. Products("packs", "*.Ref").Select(each => AssembliesOfPack(NewestVersion(each))).OfType<string>()]);
        Runtimes = RuntimesFor(Variables["DOTNET_RUNTIME_ID"] ?? OwnRuntime());
    }

    public EnvironmentVariables Variables { get; }

    public string? DotnetRoot => _dotnetRoot.Value;

    /// <summary>The newest version of each, the base framework first.</summary>
    public IReadOnlyList<string> SharedFrameworks => _sharedFrameworks.Value;

    public IReadOnlyList<string> ReferencePacks => _referencePacks.Value;

    /// <summary>This machine's runtime identifiers, the most specific first.</summary>
    public string[] Runtimes { get; }

    private static string Processor => RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant();

    /// <summary>The newest, or the newest of the same major and minor version where one is given.</summary>
    public static string? NewestVersion(string folder, NuGetVersion? like = null) =>
        Folders.Versions(folder)
            .Where(each => like is null || (each.Version.Major, each.Version.Minor) == (like.Major, like.Minor))
            .Select(each => each.Folder).FirstOrDefault();

    /// <summary>The Windows SDK's pack has them under <c>lib</c>.</summary>
    public static string? AssembliesOfPack(string? pack) =>
        pack is null ? null : Folders.Subfolders(Path.Join(pack, "lib")).Concat(Folders.Subfolders(Path.Join(pack, "ref"))).LastOrDefault();

    /// <summary>Whether every .NET installation has this file, so that nobody needs to ship it.</summary>
    public bool IsPartOfDotnet(string path) =>
        DotnetRoot is { } root && (Folders.IsInside(path, Path.Join(root, "shared")) || Folders.IsInside(path, Path.Join(root, "packs")));

    /// <summary>Writes the path with <c>${NUGET_PACKAGES}</c> or <c>${DOTNET_ROOT}</c>, so that it holds on another machine.</summary>
    public string Abbreviate(string path)
    {
        foreach (string variable in (string[])[NuGetSettings.PackagesVariable, DotnetRootVariable])
        {
            if (Variables.Folder(variable) is { } folder && Folders.IsInside(path, folder))
            {
                string rest = path[folder.Length..].Replace(Path.DirectorySeparatorChar, '/');
                return $"${{{variable}}}/{rest.TrimStart('/')}";
            }
        }

        return path;
    }

    private static string OwnRuntime()
    {
        bool isMusl = RuntimeInformation.RuntimeIdentifier.Contains("musl", StringComparison.Ordinal)
            || RuntimeInformation.RuntimeIdentifier.StartsWith("alpine", StringComparison.Ordinal);
        return (OperatingSystem.IsWindows() ? "win" : OperatingSystem.IsMacOS() ? "osx" : isMusl ? "linux-musl" : "linux") + "-"
            + Processor;
    }

    /// <summary>The SDK's portable graph: <c>linux-musl-x64</c>, <c>linux-musl</c>, <c>linux-x64</c>, <c>linux</c> and so on.</summary>
    private static string[] RuntimesFor(string runtime)
    {
        int dash = runtime.LastIndexOf('-');
        (string system, string processor) = dash < 0 ? (runtime, Processor) : (runtime[..dash], runtime[(dash + 1)..]);
        string[] systems = system == "win" ? [system] : [system, system.Split('-')[0], "unix"];
        return [.. systems.Distinct().SelectMany(each => (string[])[$"{each}-{processor}", each]), "any"];
    }

    private IEnumerable<string> Products(string kind, string pattern) => DotnetRoot is null
        ? []
        : Folders.Subfolders(Path.Join(DotnetRoot, kind), pattern)
            .OrderBy(folder => !Path.GetFileName(folder).StartsWith(BaseFramework, StringComparison.Ordinal));

    /// <summary>As the host does, it passes over a variable whose folder is gone.</summary>
    private string? FindRoot()
    {
        string[] variables = [$"{DotnetRootVariable}_{Processor.ToUpperInvariant()}", DotnetRootVariable];
        return variables.Select(Variables.Folder).FirstOrDefault(Directory.Exists)
            ?? UsualRoots().FirstOrDefault(root => Directory.Exists(Path.Join(root, "shared")));
    }

    private IEnumerable<string> UsualRoots()
    {
        foreach (string folder in (Variables["PATH"] ?? "").Split(Path.PathSeparator).Where(Path.IsPathFullyQualified))
        {
            string command = Path.Join(folder, OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet");
            if (File.Exists(command) && Path.GetDirectoryName(ResolvedPath.Of(command)) is { } root)
            {
                yield return root;
            }
        }

        foreach (string name in (string[])[$"install_location_{Processor}", "install_location"])
        {
            string registered = "";
            DiskFile.IfExists($"/etc/dotnet/{name}")?.ReadSettings(text => registered = Encoding.UTF8.GetString(text.Span), _ => { });
            if (registered.Split('\n')[0].Trim() is { Length: > 0 } root)
            {
                yield return root;
            }
        }

        string?[] parents = OperatingSystem.IsWindows()
            ? [Variables.Folder("ProgramFiles")]
            : ["/usr/share", "/usr/lib", "/usr/lib64", "/usr/local/share"];
        foreach (string parent in parents.OfType<string>())
        {
            yield return Path.Join(parent, "dotnet");
        }

        if (Variables.Home is { } home)
        {
            yield return Path.Join(home, ".dotnet");
        }
    }
}
