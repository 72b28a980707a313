using System.IO.Compression;
using System.IO.Hashing;
using MetaFFI.Idl.Dotnet.Bounds;
using MetaFFI.Idl.Dotnet.Memory;

namespace MetaFFI.Idl.Dotnet.Inputs.Files;

/// <summary>A <c>.nupkg</c> or <c>.zip</c>, read in place. Nothing is ever written to disk.</summary>
internal sealed class Archive : IDisposable
{
    private readonly ZipArchive _zip;
    private readonly Lock _gate = new();
    private readonly Dictionary<string, TreeEntry> _entries = new(StringComparer.OrdinalIgnoreCase);

    private Archive(ZipArchive zip, string path)
    {
        _zip = zip;
        long unpacked = 0;
        foreach (ZipArchiveEntry entry in zip.Entries)
        {
            unpacked += (long)Math.Min((ulong)entry.Length, Limits.UnpackedPackageBytes + 1);
            if (unpacked > Limits.UnpackedPackageBytes)
            {
                throw LimitExceededException.For("the unpacked size of the package", Limits.UnpackedPackageBytes, "bytes");
            }

            if (entry.Length > Limits.FreelyPackedBytes && entry.Length / Limits.CompressionRatio > entry.CompressedLength)
            {
                throw LimitExceededException.For(
                    $"the unpacked size of {entry.FullName}", Limits.CompressionRatio, "times its packed size");
            }

            string name = Uri.UnescapeDataString(entry.FullName).Replace('\\', '/').TrimStart('/');
            if (name.Length > 0 && !name.EndsWith('/'))
            {
                _entries.TryAdd(name, new TreeEntry(name, new Entry(this, entry, name, $"{path}!/{name}")));
            }
        }

        Tree = new FileTree(path, [.. _entries.Values.OrderBy(entry => entry.RelativePath, StringComparer.Ordinal)]);
    }

    public FileTree Tree { get; }

    public static Archive Open(InputFile file) => file.Explaining(() =>
    {
        var stream = new ArchiveStream(file.Open());
        try
        {
            Archive archive = Zip(() => new Archive(new ZipArchive(stream, ZipArchiveMode.Read), file.Path));
            stream.IsDirectoryRead = true;
            return archive;
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    });

    public InputFile? Find(string relativePath) => _entries.GetValueOrDefault(relativePath)?.File;

    public void Dispose() => _zip.Dispose();

    /// <summary>A damaged directory reaches the stream as an impossible offset or length.</summary>
    private static T Zip<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is ArgumentException or OverflowException or NotSupportedException)
        {
            throw new InvalidDataException("an offset or size in its directory is impossible", error);
        }
    }

    private sealed class Entry(Archive archive, ZipArchiveEntry entry, string name, string path) : InputFile(path)
    {
        public override long Length => entry.Length;

        public override InputFile? Beside(string relativePath) =>
            archive._entries.GetValueOrDefault(name[..(name.LastIndexOf('/') + 1)] + relativePath)?.File;

        public override NativeBuffer ReadAll(long mostBytes) => Explaining(() => Unpack(mostBytes));

        public override Stream Open()
        {
            NativeBuffer content = Unpack(Limits.FileBytes);
            return new PinnedStream(content.Pin(), content.Length, content);
        }

        private NativeBuffer Unpack(long mostBytes)
        {
            CheckSize(entry.Length, mostBytes);
            NativeBuffer content = Zip(() =>
            {
                lock (archive._gate)
                {
                    using Stream stream = entry.Open();
                    return NativeBuffer.Read(stream, (int)entry.Length);
                }
            });

            // ZipArchive does not check, and a flipped bit in a name would pass for the real thing.
            if (Crc32.HashToUInt32(content.GetSpan()) != entry.Crc32)
            {
                content.Free();
                throw new InvalidDataException("the entry does not match its checksum");
            }

            return content;
        }
    }
}
