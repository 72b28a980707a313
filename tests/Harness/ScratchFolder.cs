using System.Text;

namespace MetaFFI.Idl.Dotnet.Harness;

public sealed class ScratchFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("metaffi-idl-").FullName;

    public string this[string relativePath] => System.IO.Path.Join(Path, relativePath);

    public string Write(string relativePath, byte[] content)
    {
        string path = this[relativePath];
        Directory.CreateDirectory(System.IO.Path.GetDirectoryName(path) ?? Path);
        File.WriteAllBytes(path, content);
        return path;
    }

    public string Write(string relativePath, string text) => Write(relativePath, Encoding.UTF8.GetBytes(text));

    public string Copy(string file, string? relativePath = null) => Write(relativePath ?? System.IO.Path.GetFileName(file), File.ReadAllBytes(file));

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
