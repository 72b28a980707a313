using System.IO.Compression;
using System.Text;

namespace MetaFFI.Idl.Dotnet.Harness;

public static class Zip
{
    public static byte[] Of(params (string Name, byte[] Content)[] entries)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach ((string name, byte[] content) in entries)
            {
                ZipArchiveEntry entry = zip.CreateEntry(name);
                entry.LastWriteTime = new DateTimeOffset(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);
                using Stream stream = entry.Open();
                stream.Write(content);
            }
        }

        return bytes.ToArray();
    }

    /// <summary>Version 1.0.0, with all that NuGet asks of a package in a feed.</summary>
    public static byte[] Package(string id, string dependencies, params (string Name, byte[] Content)[] entries) =>
        Of([Nuspec(id, dependencies, "<version>1.0.0</version><authors>-</authors><description>-</description>"), .. entries]);

    public static (string Name, byte[] Content) Nuspec(string id, string dependencies = "", string required = "") =>
        ($"{id}.nuspec", Encoding.UTF8.GetBytes($"<?xml version=\"1.0\"?><package><metadata><id>{id}</id>{required}<dependencies>{dependencies}</dependencies></metadata></package>"));
}
