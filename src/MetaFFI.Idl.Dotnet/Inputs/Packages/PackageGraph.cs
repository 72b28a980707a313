using System.Collections.Immutable;
using MetaFFI.Idl.Dotnet.Inputs.Files;
using NuGet.Frameworks;
using NuGet.Versioning;

namespace MetaFFI.Idl.Dotnet.Inputs.Packages;

/// <summary>
/// Resolves a package's dependencies among those that are cached, by NuGet's rules: the lowest version that applies,
/// a direct dependency over a deeper one, and of cousins the highest.
/// </summary>
internal sealed class PackageGraph(
    PackageCache cache, NuGetFramework consumer, string[] runtimes, Predicate<PackageDependency> isInFramework)
{
    private const int MostPackages = 1000;

    /// <summary>A choice of version changes who asks for what, so the graph is walked until it holds still.</summary>
    private const int MostWalks = 16;

    private readonly Dictionary<string, Nuspec> _nuspecs = [];
    private readonly Dictionary<string, PackageDependency> _highest = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Nearest first. <paramref name="rootId"/> is the package that has <paramref name="direct"/>.</summary>
    public List<(LibraryFiles Files, AssetFlow Flow)> Resolve(string rootId, IReadOnlyList<PackageDependency> direct)
    {
        List<Node> nodes = Walk(rootId, direct);
        for (int walks = 1; walks < MostWalks && Settle(nodes); walks++)
        {
            nodes = Walk(rootId, direct);
        }

        SpreadFlows(direct, nodes.ToDictionary(node => node.Wanted.Id, StringComparer.OrdinalIgnoreCase));
        var libraries = new List<(LibraryFiles, AssetFlow)>();
        foreach (Node node in nodes)
        {
            if (node.Folder is { } folder && PackageCache.Open(folder) is { } package)
            {
                libraries.Add((package.Select(node.Wanted.Id, consumer, runtimes, NuspecIn(folder, node.Wanted.Id)), node.Flow));
            }
        }

        return libraries;
    }

    private static bool IsHigher(PackageDependency first, PackageDependency second) =>
        VersionComparer.Default.Compare(first.Range.MinVersion, second.Range.MinVersion) > 0;

    /// <summary>True where the next walk must take another version.</summary>
    private bool Settle(List<Node> nodes)
    {
        nodes.ForEach(node => _highest[node.Wanted.Id] = node.Wanted);
        return nodes.Exists(node => cache.FolderFor(node.Wanted.Id, node.Wanted.Range) != node.Folder);
    }

    private List<Node> Walk(string rootId, IReadOnlyList<PackageDependency> direct)
    {
        var nodes = new OrderedDictionary<string, Node>(StringComparer.OrdinalIgnoreCase);
        var outbid = new HashSet<PackageDependency>(ReferenceEqualityComparer.Instance);
        var pending = new Queue<(IReadOnlyList<PackageDependency> Dependencies, ImmutableStack<PackageDependency> Above)>();
        pending.Enqueue((direct, [new PackageDependency(rootId, VersionRange.All, AssetFlow.All)]));
        while (nodes.Count < MostPackages && pending.TryDequeue(out var parent))
        {
            ImmutableStack<PackageDependency> declared = parent.Dependencies.Aggregate(parent.Above, (above, each) => above.Push(each));

            // What a package above has declared is its to decide, unless a cousin has outbid it.
            IEnumerable<PackageDependency> standing = parent.Above.Except(outbid, outbid.Comparer);
            HashSet<string> decided = new(standing.Select(each => each.Id), StringComparer.OrdinalIgnoreCase);
            foreach (PackageDependency dependency in parent.Dependencies.Where(each => !decided.Contains(each.Id) && !isInFramework(each)))
            {
                if (!nodes.TryGetValue(dependency.Id, out Node? node))
                {
                    string? folder = cache.FolderFor(dependency.Id, _highest.GetValueOrDefault(dependency.Id, dependency).Range);
                    nodes.Add(dependency.Id, new Node(dependency, folder));
                    pending.Enqueue((folder is null ? [] : NuspecIn(folder, dependency.Id).DependenciesFor(consumer), declared));
                }
                else if (IsHigher(dependency, node.Wanted))
                {
                    outbid.Add(node.Wanted);
                    node.Wanted = dependency;
                }
            }
        }

        return [.. nodes.Values];
    }

    /// <summary>A package gives what any path to it lets through, even a path that has no say in its version.</summary>
    private void SpreadFlows(IReadOnlyList<PackageDependency> direct, Dictionary<string, Node> nodes)
    {
        var pending = new Queue<PackageDependency>(direct);
        while (pending.TryDequeue(out PackageDependency? next))
        {
            if (nodes.GetValueOrDefault(next.Id) is not { Folder: { } folder } node || node.Flow.HasFlag(next.Flow))
            {
                continue;
            }

            node.Flow |= next.Flow;
            foreach (PackageDependency each in NuspecIn(folder, next.Id).DependenciesFor(consumer))
            {
                pending.Enqueue(each with { Flow = each.Flow & node.Flow });
            }
        }
    }

    private Nuspec NuspecIn(string folder, string id) =>
        _nuspecs.GetValueOrDefault(folder)
        ?? (_nuspecs[folder] = Nuspec.Read(new DiskFile(Path.Join(folder, id.ToLowerInvariant() + ".nuspec")), _ => { }));

    private sealed class Node(PackageDependency wanted, string? folder)
    {
        public PackageDependency Wanted { get; set; } = wanted;

        public string? Folder => folder;

        public AssetFlow Flow { get; set; }
    }
}
