using System.Collections.Immutable;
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
        var pending = new Queue<(IReadOnlyList<PackageDependency> Dependencies, ImmutableHashSet<string> Above, AssetFlow Flow)>();
        pending.Enqueue((direct, ImmutableHashSet.Create(StringComparer.OrdinalIgnoreCase, rootId), AssetFlow.All));
        while (nodes.Count < MostPackages && pending.TryDequeue(out var parent))
        {
            ImmutableHashSet<string> declared = parent.Above.Union(parent.Dependencies.Select(each => each.Id));
            foreach (PackageDependency dependency in parent.Dependencies.Where(each => !isInFramework(each)))
            {
                // What a package above has declared is its to decide.
                if (parent.Above.Contains(dependency.Id))
                {
                    continue;
                }

                if (!nodes.TryGetValue(dependency.Id, out Node? node))
                {
                    string? folder = cache.FolderFor(dependency.Id, _highest.GetValueOrDefault(dependency.Id, dependency).Range);
                    nodes.Add(dependency.Id, node = new Node(dependency, folder));
                }

                node.Wanted = IsHigher(dependency, node.Wanted) ? dependency : node.Wanted;
                if (node.Reach(declared, parent.Flow & dependency.Flow) is { } above && node.Folder is { } known)
                {
                    pending.Enqueue((NuspecIn(known, dependency.Id).DependenciesFor(consumer), above, node.Flow));
                }
            }
        }

        return [.. nodes.Values];
    }

    private Nuspec NuspecIn(string folder, string id) =>
        _nuspecs.GetValueOrDefault(folder)
        ?? (_nuspecs[folder] = Nuspec.Read(new DiskFile(Path.Join(folder, id.ToLowerInvariant() + ".nuspec")), _ => { }));

    private sealed class Node(PackageDependency wanted, string? folder)
    {
        /// <summary>The ids that are declared above it on every path.</summary>
        private ImmutableHashSet<string>? _above;

        public PackageDependency Wanted { get; set; } = wanted;

        public string? Folder => folder;

        public AssetFlow Flow { get; private set; }

        /// <summary>Null where this path adds nothing to the earlier ones.</summary>
        public ImmutableHashSet<string>? Reach(ImmutableHashSet<string> above, AssetFlow flow)
        {
            bool isNew = _above is null || !_above.IsSubsetOf(above) || (Flow | flow) != Flow;
            _above = _above?.Intersect(above) ?? above;
            Flow |= flow;
            return isNew ? _above : null;
        }
    }
}
