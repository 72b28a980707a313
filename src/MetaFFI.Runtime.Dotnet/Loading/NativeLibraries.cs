using System.Runtime.InteropServices;
using MetaFFI.Idl.Dotnet.Inputs;

namespace MetaFFI.Runtime.Dotnet.Loading;

internal static class NativeLibraries
{
    private static readonly Dictionary<string, nint> Unpacked = [];

    /// <summary>The names that .NET itself tries for a <c>DllImport</c>.</summary>
    public static string[] FileNamesOf(string name)
    {
        string suffix = OperatingSystem.IsMacOS() ? ".dylib" : ".so";
        return OperatingSystem.IsWindows() ? [name + ".dll", name] : [name + suffix, $"lib{name}{suffix}", name, "lib" + name];
    }

    public static nint Load(InputFile file)
    {
        if (file is DiskFile)
        {
            return NativeLibrary.Load(file.Path);
        }

        lock (Unpacked)
        {
            return Unpacked.TryGetValue(file.Path, out nint library) ? library : Unpacked[file.Path] = UnpackAndLoad(file);
        }
    }

    /// <summary>The system loads only from a file. Windows keeps that in use, so there it stays behind.</summary>
    private static nint UnpackAndLoad(InputFile entry)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("xllr.dotnet-");
        try
        {
            string path = Path.Join(folder.FullName, entry.Name);
            using (Stream content = entry.Open(), copy = File.Create(path))
            {
                content.CopyTo(copy);
            }

            return NativeLibrary.Load(path);
        }
        finally
        {
            if (!OperatingSystem.IsWindows())
            {
                folder.Delete(recursive: true);
            }
        }
    }
}
