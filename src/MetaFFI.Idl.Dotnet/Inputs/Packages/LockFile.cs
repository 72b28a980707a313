using System.Text.Json;
using MetaFFI.Idl.Dotnet.Inputs.Files;
using NuGet.Frameworks;

namespace MetaFFI.Idl.Dotnet.Inputs.Packages;

/// <summary>
/// Reads what a restore has already decided: a project's <c>project.assets.json</c>, or the <c>.deps.json</c> of its build.
/// The two have one shape. Their packages are in the cache.
/// </summary>
internal sealed class LockFile(JsonElement root, string[] packageFolders, string[] runtimes)
{
    /// <summary>Enough for <c>bin/x64/Release/net10.0/linux-x64/publish</c>.</summary>
    private const int DeepestOutput = 7;

    private static readonly JsonDocumentOptions AsPeopleSaveIt =
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    /// <summary>
    /// The assets file of the project whose output is in that folder, in the usual layout or the one under <c>artifacts</c>.
    /// </summary>
    public static DiskFile? AssetsFileFor(string outputFolder) =>
        Folders.AndParents(outputFolder).Take(DeepestOutput).Select(folder => new DirectoryInfo(folder))
            .Select(folder => folder.Parent is { Name: "bin" or "publish", Parent: { } artifacts }
                ? DiskFile.IfExists(Path.Join(artifacts.FullName, "obj", folder.Name, "project.assets.json"))
                : DiskFile.IfExists(Path.Join(folder.FullName, "obj", "project.assets.json")))
            .FirstOrDefault(file => file is not null);

    public static List<LibraryFiles> Read(
        InputFile file, NuGetFramework builtFor, PackageCache cache, string[] runtimes, Action<string> warn)
    {
        List<LibraryFiles> libraries = [];
        file.ReadSettings(
            text =>
            {
                using var json = JsonDocument.Parse(text, AsPeopleSaveIt);
                string[] folders = [.. Children(json.RootElement, "packageFolders").Select(folder => folder.Name), .. cache.Roots];
                libraries = new LockFile(json.RootElement, folders, runtimes).Libraries(builtFor);
            },
            warn);
        return libraries;
    }

    private static JsonProperty[] Children(JsonElement parent, string name) =>
        parent.TryGetProperty(name, out JsonElement child) ? [.. child.EnumerateObject()] : [];

    private static string? Text(JsonElement parent, string name) =>
        parent.TryGetProperty(name, out JsonElement child) ? child.GetString() : null;

    /// <summary>A target is named <c>framework</c> or <c>framework/runtime</c>.</summary>
    private List<LibraryFiles> Libraries(NuGetFramework builtFor)
    {
        (NuGetFramework Framework, string? Runtime, JsonElement Libraries)[] targets = [
            .. Children(root, "targets").Take(Frameworks.MostOffered)
            .Select(target => (Frameworks.Parse(target.Name.Split('/')[0]), target.Name.Split('/').ElementAtOrDefault(1), target.Value))];
        NuGetFramework? nearest = targets.Select(target => target.Framework).FirstOrDefault(each => Frameworks.IsMeantBy(builtFor, each))
            ?? (targets.Length > 1 ? Frameworks.Nearest(builtFor, targets.Select(target => target.Framework)) : null);
        Dictionary<string, JsonElement> described = Children(root, "libraries").DistinctBy(each => each.Name)
            .ToDictionary(each => each.Name, each => each.Value);
        return [.. targets.Where(target => nearest is null || target.Framework == nearest)
            .OrderBy(target => target.Runtime is null ? 1 : runtimes.Contains(target.Runtime) ? 0 : 2)
            .SelectMany(target => target.Libraries.EnumerateObject())
            .DistinctBy(library => library.Name)
            .Select(library => FilesOf(library, described.TryGetValue(library.Name, out JsonElement about) ? Text(about, "path") : null))];
    }

    private LibraryFiles FilesOf(JsonProperty library, string? path)
    {
        string folder = path ?? library.Name.ToLowerInvariant();
        InputFile[] Files(IEnumerable<JsonProperty> assets) =>
            [.. assets.Select(asset => Find($"{folder}/{asset.Name}")).OfType<InputFile>()];
        InputFile[] ForThisRuntime(string kind)
        {
            ILookup<string?, JsonProperty> byRuntime = Children(library.Value, "runtimeTargets")
                .Where(asset => Text(asset.Value, "assetType") == kind).ToLookup(asset => Text(asset.Value, "rid"));
            return Files(runtimes.FirstOrDefault(byRuntime.Contains) is { } best ? byRuntime[best] : Children(library.Value, kind));
        }

        return new LibraryFiles(
            library.Name, Files(Children(library.Value, "compile")), ForThisRuntime("runtime"), ForThisRuntime("native"))
        {
            Satellites = Files([.. Children(library.Value, "resource"), .. Children(library.Value, "resources")]),
            HasFrameworkReferences = library.Value.TryGetProperty("frameworkReferences", out _),
        };
    }

    private DiskFile? Find(string relativePath) =>
        relativePath.Split('/', '\\').Contains("..") || relativePath.EndsWith("_._", StringComparison.Ordinal)
        ? null
        : packageFolders.Select(folder => DiskFile.IfExists(Path.Join(folder, relativePath))).FirstOrDefault(file => file is not null);
}
