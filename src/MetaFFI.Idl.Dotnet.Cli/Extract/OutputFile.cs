using MetaFFI.Idl.Dotnet.Inputs.Files;

namespace MetaFFI.Idl.Dotnet.Cli.Extract;

/// <summary>Replaces a file atomically: whatever happens, it is the old one whole or the new one whole.</summary>
internal static class OutputFile
{
    public static void Write(string path, Action<Stream> write)
    {
        try
        {
            if (Path.EndsInDirectorySeparator(path) || Directory.Exists(path))
            {
                throw ExtractionException.For(path, "cannot be written: it is a folder, or ends as one; name a file in it");
            }

            string fullPath = UserPaths.Full(path);
            FileKind? existing;
            try
            {
                DiskFile? file = UserPaths.IsWindowsDevice(fullPath) ? new DiskFile(fullPath) : DiskFile.IfExists(fullPath);
                existing = file?.Read(FileKinds.Detect);
            }
            catch (ExtractionException error) when (error.InnerException is NotARegularFileException)
            {
                // /dev/null or a pipe is written to, not replaced.
                using var device = new FileStream(fullPath, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
                write(device);
                return;
            }

            if (existing is FileKind.Managed or FileKind.Archive)
            {
                throw ExtractionException.For(path, "is an assembly or a package, and will not be overwritten with IDL");
            }

            Replace(ResolvedPath.Of(fullPath), write);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = error switch
            {
                DirectoryNotFoundException => "its folder does not exist",
                UnauthorizedAccessException when OperatingSystem.IsWindows() && File.Exists(path) =>
                    "it is read-only or open in another program, or permission is denied",
                UnauthorizedAccessException => "permission denied",
                _ => error.Message,
            };
            throw ExtractionException.For(path, $"cannot be written: {cause}", error);
        }
    }

    private static void Replace(string target, Action<Stream> write)
    {
        string temporary = Path.Join(Path.GetDirectoryName(target), $".{Path.GetRandomFileName()}.tmp");
        using var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0);
        try
        {
            if (!OperatingSystem.IsWindows() && File.Exists(target))
            {
                File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(target));
            }

            write(stream);
            stream.Flush(flushToDisk: true);
            stream.Close();
            File.Move(temporary, target, overwrite: true);
        }
        catch
        {
            stream.Close();
            File.Delete(temporary);
            throw;
        }
    }
}
