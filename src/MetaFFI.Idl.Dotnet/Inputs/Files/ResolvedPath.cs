namespace MetaFFI.Idl.Dotnet.Inputs.Files;

internal static class ResolvedPath
{
    /// <summary>As many as Linux follows.</summary>
    private const int MostLinks = 40;

    /// <summary>The path with every symbolic link in it followed. A loop of links is left as it is.</summary>
    public static string Of(string fullPath)
    {
        int linksLeft = MostLinks;
        string resolved = Path.GetPathRoot(fullPath) ?? "";
        var pending = new Stack<string>();
        Push(fullPath[resolved.Length..]);
        while (pending.TryPop(out string? segment))
        {
            string next = Path.GetFullPath(Path.Join(resolved, segment));
            if (linksLeft > 0 && new FileInfo(next).LinkTarget is { } target)
            {
                linksLeft--;
                string root = Path.GetPathRoot(target) ?? "";
                next = root.Length > 0 ? root : resolved;
                Push(target[root.Length..]);
            }

            resolved = next;
        }

        return resolved;

        void Push(string relativePath)
        {
            string[] segments =
                relativePath.Split([Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar], StringSplitOptions.RemoveEmptyEntries);
            for (int i = segments.Length - 1; i >= 0; i--)
            {
                pending.Push(segments[i]);
            }
        }
    }
}
