using System.Collections.Concurrent;
using System.Text;
using System.Text.Json;
using MetaFFI.Idl.Dotnet.Inputs.Files;

namespace MetaFFI.Idl.Dotnet.Cli.Stubs;

/// <summary>
/// Replaces the tree in a folder. What changes is first written to a folder of its own, so that a failure leaves the last tree
/// as it was. No file but ours is ever replaced or removed.
/// </summary>
internal sealed class StubTree : IDisposable
{
    private const string Manifest = "metaffi_dotnet_stubs.json";
    private const string Staging = ".metaffi_dotnet_staging";

    private readonly string _root;
    private readonly string _staging;
    private readonly FileStream _lock;
    private readonly ConcurrentDictionary<string, bool> _wasThere;

    public StubTree(string folder)
    {
        _root = Directory.CreateDirectory(UserPaths.Full(folder)).FullName;
        _staging = Path.Join(_root, Staging);
        _lock = new FileStream(_staging + ".lock", FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose);
        ClearStaging();
        Directory.CreateDirectory(_staging);
        bool ignoresCase = Directory.Exists(Path.Join(_root, Staging.ToUpperInvariant()));
        NameComparer = ignoresCase ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal;
        _wasThere = new(NameComparer);
    }

    /// <summary>As this folder's file system compares names.</summary>
    public StringComparer NameComparer { get; }

    /// <summary>Each of <paramref name="taken"/> is the name of a module elsewhere, a tab, and its place.</summary>
    public void CheckForClashes(IEnumerable<string> namespaces, string[] taken)
    {
        HashSet<string> tops = new(namespaces.Where(name => !name.Contains('.')), NameComparer);
        IEnumerable<(string Name, string Place)> elsewhere = taken.Select(line => line.Split('\t')).Select(parts => (parts[0], parts[^1]));
        IEnumerable<(string Name, string Place)> here = Directory.EnumerateFileSystemEntries(_root)
            .Select(entry => (Name: Path.GetFileName(entry).Split('.')[0], Place: entry))
            .Where(entry => tops.Contains(entry.Name) && TreeFiles.IsForeignModule(entry.Place));
        if (here.Concat(elsewhere).FirstOrDefault(each => tops.Contains(each.Name)) is ({ } name, var place))
        {
            const string Advice = "Remove that, or use dotnet.load and dotnet.namespace without stubs";
            throw ExtractionException.For(place, $"the Python module '{name}' has the name of a .NET namespace. {Advice}");
        }
    }

    public void Stage(string space, byte[] stub)
    {
        string folder = space.Replace('.', Path.DirectorySeparatorChar);
        string target = Path.Join(_root, folder);
        bool isThere = _wasThere[target] = Path.Exists(target);
        if (isThere && (File.Exists(target) || TreeFiles.IsLink(target)))
        {
            throw InTheWay(target);
        }

        List<(string Name, byte[] Content)> files = [(TreeFiles.Loader, TreeFiles.LoaderBytes), (TreeFiles.Stub, stub)];
        files.AddRange(space.Contains('.') ? [] : [(TreeFiles.TypedMarker, TreeFiles.MarkBytes)]);
        files.RemoveAll(file => isThere && IsCurrent(Path.Join(target, file.Name), file.Content));
        if (files.Count > 0)
        {
            string staged = Directory.CreateDirectory(Path.Join(_staging, folder)).FullName;
            files.ForEach(file => TreeFiles.Create(Path.Join(staged, file.Name), file.Content));
        }
    }

    /// <summary>Each step is atomic, and every import that worked still does after any of them. With no inputs, no tree is left.</summary>
    public void Commit(string[] inputs)
    {
        MoveInto(_root, _staging);
        WriteManifest(inputs);
        Array.ForEach(Directory.GetDirectories(_root), RemoveStale);
    }

    public void Dispose()
    {
        ClearStaging();
        _lock.Dispose();
    }

    private static ExtractionException InTheWay(string path) =>
        ExtractionException.For(path, "it is in the way of a stub, and is not ours to replace");

    private static bool IsCurrent(string file, byte[] content)
    {
        if (TreeFiles.Holds(file, content))
        {
            return true;
        }

        return Path.Exists(file) && !TreeFiles.IsOurs(file) ? throw InTheWay(file) : false;
    }

    /// <summary>A new folder moves whole.</summary>
    private static void MoveInto(string target, string staged)
    {
        foreach (string file in Directory.GetFiles(staged))
        {
            File.Move(file, Path.Join(target, Path.GetFileName(file)), overwrite: true);
        }

        foreach (string folder in Directory.GetDirectories(staged))
        {
            string place = Path.Join(target, Path.GetFileName(folder));
            if (Directory.Exists(place))
            {
                MoveInto(place, folder);
            }
            else
            {
                Directory.Move(folder, place);
            }
        }
    }

    private void WriteManifest(string[] inputs)
    {
        string manifest = Path.Join(_root, Manifest);
        string items = string.Join(", ", inputs.Select(input => $"\"{JsonEncodedText.Encode(input)}\""));
        byte[] content = Encoding.UTF8.GetBytes($"{{\"inputs\": [{items}]}}\n");
        if (inputs.Length == 0)
        {
            File.Delete(manifest);
        }
        else if (!TreeFiles.Holds(manifest, content))
        {
            File.WriteAllBytes(Path.Join(_staging, Manifest), content);
            File.Move(Path.Join(_staging, Manifest), manifest, overwrite: true);
        }
    }

    private void RemoveStale(string folder)
    {
        bool isWanted = _wasThere.TryGetValue(folder, out bool mayHoldOlder);
        bool isStale = !isWanted && TreeFiles.IsOurFolder(folder);
        if (mayHoldOlder || isStale)
        {
            Array.ForEach(Directory.GetDirectories(folder), RemoveStale);
        }

        if (isStale)
        {
            TreeFiles.Remove(folder);
        }
    }

    private void ClearStaging()
    {
        if (Directory.Exists(_staging))
        {
            Directory.Delete(_staging, recursive: true);
        }
    }
}
