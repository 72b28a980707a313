using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace MetaFFI.Idl.Dotnet.Inputs.Files;

internal sealed class NotARegularFileException() : IOException("it is a pipe (FIFO) or a device, not a regular file");

internal sealed partial class DiskFile(string fullPath) : InputFile(fullPath)
{
    private const int NoSuchFile = 2;
    private const int PermissionDenied = 13;

    public static DiskFile? IfExists(string path) => File.Exists(path) ? new DiskFile(System.IO.Path.GetFullPath(path)) : null;

    public override long Length => new FileInfo(ResolvedPath.Of(Path)) is { Exists: true } file ? file.Length : 0;

    public override InputFile? Beside(string relativePath) =>
        IfExists(System.IO.Path.Join(System.IO.Path.GetDirectoryName(Path), relativePath));

    public override InputFile? BesideInAnyCase(string relativePath)
    {
        if (Beside(relativePath) is { } exact)
        {
            return exact;
        }

        string[] segments = relativePath.Split('/');
        IEnumerable<string> folders = [System.IO.Path.GetDirectoryName(Path) ?? ""];
        folders = segments[..^1].Aggregate(folders, (parents, name) => parents.SelectMany(parent => Folders.Subfolders(parent, name)));
        string? found = folders.SelectMany(folder => Folders.Files(folder, segments[^1]))
            .FirstOrDefault(file => System.IO.Path.GetFileName(file).Equals(segments[^1], StringComparison.OrdinalIgnoreCase));
        return found is null ? null : new DiskFile(found);
    }

    public override Stream Open()
    {
        var stream = new FileStream(OpenHandle(), FileAccess.Read, bufferSize: 4096);
        try
        {
            // Devices report no length, as empty files do.
            if (!stream.CanSeek
                || (stream.Length == 0 && (ResolvedPath.Of(Path).StartsWith("/dev/", StringComparison.Ordinal) || stream.ReadByte() >= 0)))
            {
                throw new NotARegularFileException();
            }

            CheckSize(stream.Length);
            return stream;
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8, SetLastError = true)]
    private static partial int OpenDescriptor(string path, int flags);

    private SafeFileHandle OpenHandle()
    {
        if (!OperatingSystem.IsLinux() && !OperatingSystem.IsMacOS())
        {
            // Windows would call each of these "access denied".
            return UserPaths.IsWindowsDevice(Path) ? throw new NotARegularFileException()
                : Directory.Exists(Path) ? throw new IOException("it is a folder")
                : File.OpenHandle(Path, share: FileShare.ReadWrite | FileShare.Delete);
        }

        // .NET's own open waits for a FIFO's writer for ever. These are O_NONBLOCK | O_NOCTTY | O_CLOEXEC.
        int descriptor = OpenDescriptor(Path, OperatingSystem.IsLinux() ? 0x800 | 0x100 | 0x80000 : 0x4 | 0x20000 | 0x1000000);
        return descriptor >= 0 ? new SafeFileHandle(descriptor, ownsHandle: true) : throw (Marshal.GetLastPInvokeError() switch
        {
            NoSuchFile => new FileNotFoundException(),
            PermissionDenied => new UnauthorizedAccessException(),
            int other => new IOException(Marshal.GetPInvokeErrorMessage(other)),
        });
    }
}
