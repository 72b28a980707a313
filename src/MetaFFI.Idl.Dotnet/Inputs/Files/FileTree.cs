namespace MetaFFI.Idl.Dotnet.Inputs.Files;

/// <summary>A file and its path from the root of its tree, with <c>/</c> between the segments.</summary>
internal sealed record TreeEntry(string RelativePath, InputFile File)
{
    public string[] Segments { get; } = RelativePath.Split('/');

    public bool HasExtension(params ReadOnlySpan<string> extensions) =>
        extensions.Contains(Path.GetExtension(RelativePath), StringComparer.OrdinalIgnoreCase);

    public bool LooksLikeAssembly => HasExtension(".dll", ".exe", ".winmd", ".netmodule");

    public bool LooksLikeSatellite => RelativePath.EndsWith(".resources.dll", StringComparison.OrdinalIgnoreCase);
}

/// <summary>The files of a folder or an archive, in ordinal order.</summary>
internal sealed record FileTree(string Path, IReadOnlyList<TreeEntry> Entries)
{
    public static FileTree OfFolder(string fullPath, Action<string> warn)
    {
        var entries = new List<TreeEntry>();
        var visited = new HashSet<string>(Folders.PathComparer);

        // Folders behind links wait, so that a folder with two ways in is listed under its own name.
        var pending = new PriorityQueue<(string RelativePath, string RealPath), (bool IsLink, int Order)>();
        pending.Enqueue(("", ResolvedPath.Of(fullPath)), default);
        int order = 0;
        while (pending.TryDequeue(out (string RelativePath, string RealPath) folder, out _))
        {
            if (!visited.Add(folder.RealPath))
            {
                continue;
            }

            foreach (FileSystemInfo item
                in List(System.IO.Path.Join(fullPath, folder.RelativePath), folder.RelativePath.Length == 0 ? null : warn))
            {
                if (item is FileInfo)
                {
                    entries.Add(new TreeEntry(folder.RelativePath + item.Name, new DiskFile(item.FullName)));
                    continue;
                }

                bool isLink = item.LinkTarget is not null;
                string realPath = isLink ? ResolvedPath.Of(item.FullName) : System.IO.Path.Join(folder.RealPath, item.Name);

                // A link up the tree is a loop, and would also bring in all that lies around the folder.
                if (!isLink || !Folders.IsInside(folder.RealPath, realPath))
                {
                    pending.Enqueue(($"{folder.RelativePath}{item.Name}/", realPath), (isLink, order++));
                }
            }
        }

        return new FileTree(fullPath, [.. entries.OrderBy(entry => entry.RelativePath, StringComparer.Ordinal)]);
    }

    private static FileSystemInfo[] List(string folder, Action<string>? warn)
    {
        try
        {
            return [.. new DirectoryInfo(folder).GetFileSystemInfos().OrderBy(item => item.Name, StringComparer.Ordinal)];
        }
        catch (Exception error) when (FileProblem.Describe(error) is { } problem)
        {
            (warn ?? throw ExtractionException.For(folder, problem, error))($"{folder}: {problem}");
            return [];
        }
    }
}
