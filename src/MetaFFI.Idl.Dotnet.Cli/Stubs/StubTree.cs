using System.Collections.Concurrent;
using System.Globalization;
using System.Text;
using System.Text.Json;
using MetaFFI.Idl.Dotnet.Inputs.Files;

namespace MetaFFI.Idl.Dotnet.Cli.Stubs;

/// <summary>
/// The files of a tree. All are first written to a folder of their own, so that a failure leaves the last tree as it was.
/// A file is ours if it starts with <see cref="Mark"/>, and no other is ever replaced or removed.
/// </summary>
internal sealed class StubTree : IDisposable
{
    public const string Mark = "# Written by metaffi-idl-dotnet stubs, and replaced by its next run.\n";

    private const string Manifest = "metaffi_dotnet_stubs.json";
    private const string Staging = ".metaffi_dotnet_staging";
    private const string Loader = "__init__.py";
    private const string Stub = "__init__.pyi";
    private const string TypedMarker = "py.typed";
    private const string Bytecode = "__pycache__";

    private static readonly byte[] MarkBytes = Encoding.UTF8.GetBytes(Mark);
    private static readonly byte[] LoaderBytes = Encoding.UTF8.GetBytes(Mark + "__import__(\"metaffi_dotnet._trees\")._trees.attach(__name__, __file__)\n");

    private readonly string _root;
    private readonly string _staging;
    private readonly FileStream _lock;
    private readonly ConcurrentBag<(string Staged, string Target)> _moves = [];
    private readonly ConcurrentDictionary<string, bool> _folders;
    private int _stagedCount;

    public StubTree(string folder)
    {
        _root = Directory.CreateDirectory(UserPaths.Full(folder)).FullName;
        _staging = Path.Join(_root, Staging);
        _lock = new FileStream(_staging + ".lock", FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose);
        ClearStaging();
        Directory.CreateDirectory(_staging);
        NameComparer = Directory.Exists(Path.Join(_root, Staging.ToUpperInvariant())) ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal;
        _folders = new(NameComparer);
    }

    /// <summary>As this folder's file system compares names.</summary>
    public StringComparer NameComparer { get; }

    public void CheckForClashes(IEnumerable<string> namespaces, string[] taken)
    {
        HashSet<string> tops = new(namespaces.Where(name => !name.Contains('.')), NameComparer);
        IEnumerable<(string Name, string Place)> elsewhere = taken.Select(line => line.Split('\t')).Select(parts => (parts[0], parts[^1]));
        IEnumerable<(string Name, string Place)> here = Directory.EnumerateFileSystemEntries(_root)
            .Select(entry => (Name: Path.GetFileName(entry).Split('.')[0], Place: entry))
            .Where(entry => tops.Contains(entry.Name) && IsForeignModule(entry.Place));
        if (here.Concat(elsewhere).FirstOrDefault(each => tops.Contains(each.Name)) is ({ } name, var place))
        {
            string advice = "Remove that, or use dotnet.load and dotnet.namespace without stubs";
            throw ExtractionException.For(place, $"the Python module '{name}' has the name of a .NET namespace. {advice}");
        }
    }

    public void Stage(string space, byte[] stub)
    {
        string folder = Path.Join(_root, space.Replace('.', Path.DirectorySeparatorChar));
        _folders[folder] = true;
        StageFile(Path.Join(folder, Loader), LoaderBytes);
        StageFile(Path.Join(folder, Stub), stub);
        if (!space.Contains('.'))
        {
            StageFile(Path.Join(folder, TypedMarker), MarkBytes);
        }
    }

    /// <summary>Each step is atomic, and every import that worked still does after any of them. With no inputs, no tree is left.</summary>
    public void Commit(string[] inputs)
    {
        // A folder comes before those in it, and its loader first, so that what an interruption leaves is known as ours.
        foreach ((string staged, string target) in _moves.OrderBy(move => move.Target.Length))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(target) ?? _root);
            File.Move(staged, target, overwrite: true);
        }

        WriteManifest(inputs);
        Array.ForEach(Directory.GetDirectories(_root), RemoveStale);
    }

    public void Dispose()
    {
        ClearStaging();
        _lock.Dispose();
    }

    private static bool IsOurs(string file)
    {
        if (new FileInfo(file) is not { Exists: true, LinkTarget: null } info || info.Length < MarkBytes.Length)
        {
            return false;
        }

        using FileStream stream = info.OpenRead();
        Span<byte> start = stackalloc byte[MarkBytes.Length];
        stream.ReadExactly(start);
        return start.SequenceEqual(MarkBytes);
    }

    private static bool IsLink(string folder) => new DirectoryInfo(folder).LinkTarget is not null;

    private static bool IsOurFolder(string folder) => !IsLink(folder) && Array.Exists([Loader, Stub, TypedMarker], name => IsOurs(Path.Join(folder, name)));

    private static bool IsForeignModule(string entry) => Directory.Exists(entry)
        ? !Path.GetFileName(entry).Contains('.') && !IsOurFolder(entry)
            && (IsLink(entry) || Directory.EnumerateFiles(entry, "*", SearchOption.AllDirectories).Any())
        : Path.GetExtension(entry) is "" or ".py" or ".pyi" or ".pyc" or ".pyd" or ".so";

    private static bool Holds(string file, byte[] content) =>
        new FileInfo(file) is { Exists: true } info && info.Length == content.Length && File.ReadAllBytes(file).AsSpan().SequenceEqual(content);

    private static void DeleteIfEmpty(string folder)
    {
        if (Directory.Exists(folder) && !Directory.EnumerateFileSystemEntries(folder).Any())
        {
            Directory.Delete(folder);
        }
    }

    private void StageFile(string target, byte[] content)
    {
        if (Holds(target, content))
        {
            return;
        }

        if (Path.Exists(target) && !IsOurs(target) || IsLink(Path.GetDirectoryName(target) ?? _root))
        {
            throw ExtractionException.For(target, "it is in the way of a stub, and is not ours to replace");
        }

        string staged = Path.Join(_staging, Interlocked.Increment(ref _stagedCount).ToString(CultureInfo.InvariantCulture));
        File.WriteAllBytes(staged, content);
        _moves.Add((staged, target));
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
        else if (!Holds(manifest, content))
        {
            File.WriteAllBytes(Path.Join(_staging, Manifest), content);
            File.Move(Path.Join(_staging, Manifest), manifest, overwrite: true);
        }
    }

    private void RemoveStale(string folder)
    {
        if (!IsOurFolder(folder))
        {
            return;
        }

        Array.ForEach(Directory.GetDirectories(folder), RemoveStale);
        if (_folders.ContainsKey(folder))
        {
            return;
        }

        string bytecode = Path.Join(folder, Bytecode);
        string[] compiled = Directory.Exists(bytecode) && IsOurs(Path.Join(folder, Loader)) ? Directory.GetFiles(bytecode, "__init__.*.pyc") : [];
        IEnumerable<string> own = new[] { TypedMarker, Stub, Loader }.Select(name => Path.Join(folder, name)).Where(IsOurs);
        Array.ForEach([.. compiled, .. own], File.Delete);
        DeleteIfEmpty(bytecode);
        DeleteIfEmpty(folder);
    }

    private void ClearStaging()
    {
        if (Directory.Exists(_staging))
        {
            Directory.Delete(_staging, recursive: true);
        }
    }
}
