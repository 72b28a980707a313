using MetaFFI.Idl.Dotnet.Inputs.Files;
using MetaFFI.Idl.Dotnet.Inputs.Installed;
using MetaFFI.Idl.Dotnet.Inputs.Packages;
using NuGet.Versioning;

namespace MetaFFI.Idl.Dotnet.Inputs;

/// <summary>Finds <c>System.Text.Json</c> or <c>Newtonsoft.Json@13.0.3</c> on this machine, never on the network.</summary>
internal static class NamedInput
{
    private static readonly string[] FileExtensions = [".dll", ".exe", ".nupkg", ".zip", ".winmd", ".netmodule"];

    public static bool CouldBeName(string input) => PackageCache.IsValidId(input.Split('@')[0]) && !input.AsSpan().ContainsAny('/', '\\');

    /// <summary>The folder of <c>Name@version</c>, or of the newest release of <c>Name</c>.</summary>
    public static string? FindPackage(string input, PackageCache cache)
    {
        string[] parts = input.Split('@', 2);
        _ = NuGetVersion.TryParse(parts.ElementAtOrDefault(1), out NuGetVersion? wanted);
        return cache.VersionsOf(parts[0]).Where(each => parts.Length == 1 || each.Version == wanted).Select(each => each.Folder)
            .FirstOrDefault();
    }

    /// <summary>The path of a framework assembly, or of a package's folder.</summary>
    public static string Find(string input, Installation installation, PackageCache cache)
    {
        string[] parts = input.Split('@', 2);
        (string name, string? version) = (parts[0], parts.ElementAtOrDefault(1));
        string[] folders = version is null ? [.. installation.SharedFrameworks, .. installation.ReferencePacks] : [];
        (NuGetVersion Version, string Folder)[] cached = [.. cache.VersionsOf(name)];
        string? found = folders.SelectMany(folder => Folders.Files(folder, name + ".dll")).FirstOrDefault() ?? FindPackage(input, cache);
        if (found is not null)
        {
            return found;
        }

        string[] places = [Environment.CurrentDirectory, .. folders, .. cache.Roots];
        bool isFileName = FileExtensions.Contains(Path.GetExtension(input), StringComparer.OrdinalIgnoreCase);
        string hint = isFileName ? "" : $"; get a package with 'metaffi-idl-dotnet restore {input}'";
        hint += cached.Length == 0 ? "" : $"; the cache has version {string.Join(", ", cached.Select(each => each.Version))}";
        throw ExtractionException.For(
            input, $"no such file or folder, framework assembly or cached package; looked in {string.Join(", ", places)}{hint}");
    }
}
