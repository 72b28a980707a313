using System.Collections.Concurrent;
using MetaFFI.Idl.Dotnet;
using MetaFFI.Idl.Dotnet.Inputs;
using MetaFFI.Idl.Dotnet.Inputs.Files;
using MetaFFI.Idl.Dotnet.Inputs.Packages;

namespace MetaFFI.Runtime.Dotnet.Loading;

/// <summary>Lays a package out as the cache has it, in a private folder that goes when the process ends.</summary>
internal static class UnpackedArchives
{
    private static readonly ConcurrentQueue<DirectoryInfo> Made = new();

    /// <summary>Gives the folder to open in the archive's place.</summary>
    public static string Unpack(FileTree archive, InputPackage? package)
    {
        DirectoryInfo root = Directory.CreateTempSubdirectory("metaffi-dotnet-");
        Made.Enqueue(root);
        string id = package is not null && PackageCache.IsValidId(package.Id) ? package.Id.ToLowerInvariant() : "package";
        string version = package?.Nuspec.Version?.ToNormalizedString().ToLowerInvariant() ?? "0.0.0";
        string folder = Directory.CreateDirectory(Path.Join(root.FullName, id, version)).FullName;
        foreach (TreeEntry entry in archive.Entries)
        {
            bool isManifest = entry.Segments.Length == 1 && entry.HasExtension(".nuspec");
            Copy(entry, folder, isManifest ? id + ".nuspec" : entry.RelativePath);
        }

        if (package is not null)
        {
            File.AppendAllText(Path.Join(folder, ".nupkg.metadata"), "");
            EnsureManifest(Path.Join(folder, id + ".nuspec"));
        }

        return folder;
    }

    /// <summary>Windows keeps a loaded file in use, so there that stays behind.</summary>
    public static void DeleteAll()
    {
        while (Made.TryDequeue(out DirectoryInfo? folder))
        {
            try
            {
                folder.Delete(recursive: true);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                continue;
            }
        }
    }

    private static void EnsureManifest(string path)
    {
        if (!File.Exists(path))
        {
            File.WriteAllText(path, "<package />");
        }
    }

    private static void Copy(TreeEntry entry, string folder, string relativePath)
    {
        string path = relativePath.Contains('\0') ? "" : Path.GetFullPath(Path.Join(folder, relativePath));
        if (!path.StartsWith(folder + Path.DirectorySeparatorChar, StringComparison.Ordinal))
        {
            throw ExtractionException.For(entry.File.Path, "this entry's name leads out of the archive");
        }

        entry.File.Read(content =>
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path) ?? folder);
            using FileStream copy = File.Create(path);
            content.CopyTo(copy);
            return copy.Length;
        });
    }
}
