using MetaFFI.Idl.Dotnet.Bounds;

namespace MetaFFI.Idl.Dotnet.Inputs.Files;

/// <summary>
/// Limits what is read until the archive's directory has been. <c>ZipArchive</c> makes an object for each entry
/// that it finds, whatever count the file gives, before a caller can look at any.
/// </summary>
internal sealed class ArchiveStream(Stream file) : Stream
{
    private long _bytesRead;

    public bool IsDirectoryRead { get; set; }

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => file.Length;

    public override long Position { get => file.Position; set => file.Position = value; }

    public override int Read(Span<byte> buffer)
    {
        int count = file.Read(buffer);
        _bytesRead += count;
        return IsDirectoryRead || _bytesRead <= Limits.ArchiveDirectoryBytes
            ? count
            : throw LimitExceededException.For("the archive's directory", Limits.ArchiveDirectoryBytes, "bytes");
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override long Seek(long offset, SeekOrigin origin) => file.Seek(offset, origin);

    public override void Flush()
    {
    }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        file.Dispose();
        base.Dispose(disposing);
    }
}
