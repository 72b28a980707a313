using System.Reflection;
using System.Runtime.InteropServices;

namespace MetaFFI.Idl.Dotnet.Harness;

/// <summary>Where the build leaves things, and where the real inputs are.</summary>
public static class Places
{
    public static string Root => Metadata("RepositoryRoot");

    public static string Packages => Path.TrimEndingDirectorySeparator(Metadata("NuGetPackageRoot"));

    public static string Framework => Path.TrimEndingDirectorySeparator(RuntimeEnvironment.GetRuntimeDirectory());

    public static string DotnetRoot => Path.GetFullPath(Path.Join(Framework, "../../.."));

    public static string CoreLib => typeof(object).Assembly.Location;

    public static string Newtonsoft => Path.Join(Packages, "newtonsoft.json/13.0.3/lib/net6.0/Newtonsoft.Json.dll");

    public static string ApiCompat => Path.Join(Packages, "microsoft.dotnet.apicompat.tool/11.0.100/tools/net10.0/any/Microsoft.DotNet.ApiCompat.Tool.dll");

    public static string StoredIdl => Path.Join(Root, "tests/MetaFFI.Idl.Dotnet.Tests/Cli/Stored");

    public static string Plugin => Artifact($"native/metaffi.idl.dll.{LibrarySuffix}");

    public static string RuntimePlugin => Artifact($"native/xllr.dotnet.{LibrarySuffix}");

    public static string CommandLine => Artifact(OperatingSystem.IsWindows() ? "native/metaffi-idl-dotnet.exe" : "native/metaffi-idl-dotnet");

    private static string LibrarySuffix => OperatingSystem.IsWindows() ? "dll" : OperatingSystem.IsMacOS() ? "dylib" : "so";

    public static string Fixture(string name) => Path.Join(AppContext.BaseDirectory, $"Fixtures.{name}.dll");

    public static string Nupkg(string id, string version) => Path.Join(Packages, id, version, $"{id}.{version}.nupkg");

    public static string Artifact(string relativePath) => Path.Join(Root, "artifacts", relativePath) is var path && Path.Exists(path)
        ? path
        : throw new FileNotFoundException($"artifacts/{relativePath} has not been built; run this through the script in build/.");

    private static string Metadata(string key) =>
        typeof(Places).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(attribute => attribute.Key == key).Value ?? "";
}
