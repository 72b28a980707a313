using System.Text.Json;
using MetaFFI.Idl.Dotnet.Bounds;
using MetaFFI.Idl.Dotnet.Memory;
using MetaFFI.Idl.Dotnet.Text;

namespace MetaFFI.Idl.Dotnet.Inputs;

/// <summary>Reads a <c>.deps.json</c>: a library's build leaves its packages in the cache, and lists them there.</summary>
internal static class DepsFile
{
    public static List<InputFile> ReadAssemblies(InputFile file, string packageCache, Action<string> warn)
    {
        var assemblies = new List<InputFile>();
        try
        {
            using NativeBuffer content = file.ReadAll(Limits.ManifestBytes);
            using var json = JsonDocument.Parse(
                TextEncoding.ToUtf8(content.Memory),
                new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
            foreach (JsonProperty library in Children(json.RootElement, "targets").SelectMany(target => target.Value.EnumerateObject()))
            {
                assemblies.AddRange(Children(library.Value, "runtime")
                    .Select(asset => $"{library.Name.ToLowerInvariant()}/{asset.Name}")
                    .Where(path => !path.Split('/', '\\').Contains(".."))
                    .Select(path => DiskFile.IfExists(Path.Join(packageCache, path)))
                    .OfType<InputFile>());
            }
        }
        catch (Exception error) when (error is ExtractionException or JsonException or InvalidOperationException or MalformedXmlException)
        {
            warn($"{file.Name} is unreadable or damaged, so it was not used to find dependencies");
        }

        return assemblies;
    }

    private static JsonProperty[] Children(JsonElement parent, string name) =>
        parent.TryGetProperty(name, out JsonElement child) ? [.. child.EnumerateObject()] : [];
}
