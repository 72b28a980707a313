namespace MetaFFI.Idl.Dotnet.Inputs.Packages;

/// <summary>A package with no API of its own gives that of the nearest packages beneath it that have one.</summary>
internal static class Metapackage
{
    /// <summary><paramref name="missing"/> gets the ID of each package on the way that is not in the cache.</summary>
    public static IEnumerable<LibraryFiles> NearestWithApi(
        LibraryFiles root, IEnumerable<LibraryFiles> graph, Action<PackageDependency> missing)
    {
        ILookup<string, LibraryFiles> byId = graph.ToLookup(library => library.Name, StringComparer.OrdinalIgnoreCase);
        var seen = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        var pending = new Queue<PackageDependency>(root.DependsOn);
        while (pending.TryDequeue(out PackageDependency? next))
        {
            if (!next.Flow.HasFlag(AssetFlow.Compile) || !seen.Add(next.Id))
            {
                continue;
            }

            switch (byId[next.Id].FirstOrDefault())
            {
                case null:
                    missing(next);
                    break;
                case { Compile.Count: > 0 } library:
                    yield return library;
                    break;
                case var empty:
                    empty.DependsOn.ToList().ForEach(pending.Enqueue);
                    break;
            }
        }
    }
}
