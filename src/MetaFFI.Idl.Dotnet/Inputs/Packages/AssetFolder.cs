using MetaFFI.Idl.Dotnet.Inputs.Files;
using NuGet.Frameworks;

namespace MetaFFI.Idl.Dotnet.Inputs.Packages;

internal enum AssetKind
{
    Reference,
    Library,
    Native,
    NativeForFramework,
}

/// <summary>A folder of a package that a restore may choose. Any file makes it count, so one with only <c>_._</c> gives nothing.</summary>
internal sealed class AssetFolder(AssetKind kind, string? runtime, string name, TreeEntry[] entries, int depth)
{
    /// <summary>What NuGet takes a file directly under <c>lib/</c> to be for.</summary>
    public const string Unnamed = "net";

    public AssetKind Kind => kind;

    public string? Runtime => runtime;

    /// <summary>Its framework, as the package spells it.</summary>
    public string Name => name;

    public NuGetFramework Framework { get; } = Frameworks.Parse(name);

    public InputFile[] Assemblies { get; } = kind is AssetKind.Reference or AssetKind.Library
        ? [.. entries.Where(entry => entry.Segments.Length == depth + 1 && IsAssembly(entry)).Select(entry => entry.File)]
        : [];

    public bool HasPlaceholder => entries.Any(entry => entry.Segments[^1] == "_._");

    public IEnumerable<InputFile> Satellites =>
        entries.Where(entry => entry.Segments.Length == depth + 2 && entry.LooksLikeSatellite).Select(entry => entry.File);

    public InputFile[] Files => [.. entries.Where(entry => entry.Segments[^1] != "_._").Select(entry => entry.File)];

    public static AssetFolder[] ReadAll(FileTree tree) =>
    [
        .. from entry in tree.Entries
           group entry by PlaceOf(entry) into folder
           where folder.Key is not null
           select new AssetFolder(folder.Key.Kind, folder.Key.Runtime, folder.Key.Framework, [.. folder], folder.Key.Depth),
    ];

    private static bool IsAssembly(TreeEntry entry) => entry.HasExtension(".dll", ".exe", ".winmd") && !entry.LooksLikeSatellite;

    private static Place? PlaceOf(TreeEntry entry) => Array.ConvertAll(entry.Segments, segment => segment.ToLowerInvariant()) switch
    {
        ["ref", var framework, _, ..] => new(AssetKind.Reference, null, framework, 2),
        ["lib", var framework, _, ..] => new(AssetKind.Library, null, framework, 2),
        ["lib", var file] when file == "_._" || IsAssembly(entry) => new(AssetKind.Library, null, Unnamed, 1),
        ["runtimes", var runtime, "lib", var framework, _, ..] => new(AssetKind.Library, runtime, framework, 4),
        ["runtimes", var runtime, "nativeassets", var framework, _, ..] => new(AssetKind.NativeForFramework, runtime, framework, 4),
        ["runtimes", var runtime, "native", _, ..] => new(AssetKind.Native, runtime, "any", 3),
        _ => null,
    };

    private sealed record Place(AssetKind Kind, string? Runtime, string Framework, int Depth);
}
