using MetaFFI.Idl.Dotnet.Inputs.Packages;
using NuGet.Versioning;

namespace MetaFFI.Idl.Dotnet.Inputs;

/// <summary>Finds <c>System.Text.Json</c> or <c>Newtonsoft.Json@13.0.3</c> on this machine, never on the network.</summary>
internal static class NamedInput
{
    private static readonly string[] FileExtensions = [".dll", ".exe", ".nupkg", ".zip", ".winmd", ".netmodule"];

    public static bool CouldBeName(string input) => PackageCache.IsValidId(input.Split('@')[0]) && !input.AsSpan().ContainsAny('/', '\\');

    /// <summary>The path of a framework assembly, or of a package's folder.</summary>
    public static string Find(string input, Machine machine)
    {
        string[] parts = input.Split('@', 2);
        (string name, string? version) = (parts[0], parts.ElementAtOrDefault(1));
        string[] folders = version is null ? [.. machine.SharedFrameworks, .. machine.ReferencePacks] : [];
        var anyCase = new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive };
        var cache = new PackageCache(machine.PackageCache);
        (NuGetVersion Version, string Folder)[] cached = [.. cache.VersionsOf(name)];
        NuGetVersion? wanted = NuGetVersion.TryParse(version, out NuGetVersion? parsed) ? parsed : null;
        string? found = folders.SelectMany(folder => Directory.EnumerateFiles(folder, name + ".dll", anyCase)).FirstOrDefault()
            ?? cached.Where(each => version is null || each.Version == wanted).Select(each => each.Folder).FirstOrDefault();
        if (found is not null)
        {
            return found;
        }

        string[] places = [Environment.CurrentDirectory, .. folders, cache.Root];
        string hint = (cached, FileExtensions.Contains(Path.GetExtension(input), StringComparer.OrdinalIgnoreCase)) switch
        {
            ([_, ..], _) => $"; the cache has version {string.Join(", ", cached.Select(each => each.Version))}",
            (_, false) => "; nothing is downloaded, so restore a package first ('dotnet add package')",
            _ => "",
        };
        throw ExtractionException.For(
            input, $"no such file or folder, framework assembly or cached package; looked in {string.Join(", ", places)}{hint}");
    }
}
