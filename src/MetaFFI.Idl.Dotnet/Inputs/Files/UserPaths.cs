using System.Runtime.InteropServices;
using System.Text;
using System.Text.Unicode;

namespace MetaFFI.Idl.Dotnet.Inputs.Files;

/// <summary>Paths as people type them.</summary>
internal static class UserPaths
{
    /// <summary>UTF-8, or on Windows the ANSI code page, in which a C++ <c>main</c> gets its arguments. Null for neither.</summary>
    public static unsafe string? Decode(ReadOnlySpan<byte> path)
    {
        fixed (byte* bytes = path)
        {
            return Utf8.IsValid(path) ? Encoding.UTF8.GetString(path)
                : OperatingSystem.IsWindows() ? Marshal.PtrToStringAnsi((nint)bytes, path.Length)
                : null;
        }
    }

    /// <summary>The full path of <c>NUL</c>, <c>CON</c> or a named pipe, which Windows does not let one look at first.</summary>
    public static bool IsWindowsDevice(string fullPath) =>
        OperatingSystem.IsWindows() && fullPath is ['\\', '\\', '.', '\\', .. var name] && name is not [_, ':', ..];

    /// <exception cref="ExtractionException">The system takes it for no path at all, as Windows does one of spaces.</exception>
    public static string Full(string path)
    {
        try
        {
            return Path.TrimEndingDirectorySeparator(Path.GetFullPath(OperatingSystem.IsWindows() ? WithoutVerbatimPrefix(path) : path));
        }
        catch (Exception error) when (error is ArgumentException or IOException)
        {
            throw ExtractionException.For($"'{path}'", "no such file or folder: this is not a valid path", error);
        }
    }

    /// <summary>Behind <c>\\?\</c> neither <c>..</c> nor <c>/</c> means anything. .NET puts it back where a path is long.</summary>
    private static string WithoutVerbatimPrefix(string path) => path switch
    {
        ['\\', '\\', '?', '\\', _, ':', ..] => path[4..],
        _ when path.StartsWith(@"\\?\UNC\", StringComparison.OrdinalIgnoreCase) => @"\" + path[7..],
        _ => path,
    };
}
