using System.Text;
using Microsoft.Win32.SafeHandles;

namespace MetaFFI.Idl.Dotnet.Cli.Stubs;

/// <summary>The files of a namespace's folder. One is ours if it starts with <see cref="Mark"/>.</summary>
internal static class TreeFiles
{
    public const string Mark = "# Written by metaffi-idl-dotnet stubs, and replaced by its next run.\n";
    public const string Loader = "__init__.py";
    public const string Stub = "__init__.pyi";
    public const string TypedMarker = "py.typed";

    private const string Attach = "__import__(\"metaffi_dotnet._trees\")._trees.attach(__name__, __file__)\n";
    private const string Bytecode = "__pycache__";

    /// <summary>The loader is last, so that a folder is known as ours until it is empty.</summary>
    private static readonly string[] Names = [TypedMarker, Stub, Loader];

    public static byte[] MarkBytes { get; } = Encoding.UTF8.GetBytes(Mark);

    /// <summary>The same for every namespace: the only file that runs holds no text from an assembly.</summary>
    public static byte[] LoaderBytes { get; } = Encoding.UTF8.GetBytes(Mark + Attach);

    public static bool IsOurs(string file)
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

    public static bool IsLink(string folder) => new DirectoryInfo(folder).LinkTarget is not null;

    public static bool IsOurFolder(string folder) => !IsLink(folder) && Array.Exists(Names, name => IsOurs(Path.Join(folder, name)));

    public static bool IsForeignModule(string entry)
    {
        if (!Directory.Exists(entry))
        {
            return Path.GetExtension(entry) is "" or ".py" or ".pyi" or ".pyc" or ".pyd" or ".so";
        }

        bool canBeImported = !Path.GetFileName(entry).Contains('.');
        bool HasFiles() => Directory.EnumerateFiles(entry, "*", SearchOption.AllDirectories).Any();
        return canBeImported && !IsOurFolder(entry) && (IsLink(entry) || HasFiles());
    }

    public static bool Holds(string file, byte[] content)
    {
        bool hasItsSize = new FileInfo(file) is { Exists: true } info && info.Length == content.Length;
        return hasItsSize && File.ReadAllBytes(file).AsSpan().SequenceEqual(content);
    }

    /// <summary>Opened to replace one, a new file would make ext4 write it to disk as it is closed.</summary>
    public static void Create(string file, byte[] content)
    {
        using SafeFileHandle handle = File.OpenHandle(file, FileMode.CreateNew, FileAccess.Write);
        RandomAccess.Write(handle, content, fileOffset: 0);
    }

    /// <summary>Deletes our files and their bytecode, and the folder if nothing else is in it.</summary>
    public static void Remove(string folder)
    {
        string bytecode = Path.Join(folder, Bytecode);
        if (Directory.Exists(bytecode) && IsOurs(Path.Join(folder, Loader)))
        {
            Array.ForEach(Directory.GetFiles(bytecode, "__init__.*.pyc"), File.Delete);
            DeleteIfEmpty(bytecode);
        }

        string[] own = [.. Names.Select(name => Path.Join(folder, name)).Where(IsOurs)];
        Array.ForEach(own, File.Delete);
        DeleteIfEmpty(folder);
    }

    private static void DeleteIfEmpty(string folder)
    {
        if (!Directory.EnumerateFileSystemEntries(folder).Any())
        {
            Directory.Delete(folder);
        }
    }
}
