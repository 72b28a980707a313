using MetaFFI.Idl.Dotnet.Bounds;

namespace MetaFFI.Idl.Dotnet.Output;

/// <summary>Counts the bytes as they are written, by one thread at a time.</summary>
internal sealed class LimitedStream(Stream destination, OutputLimit limit) : WriteOnlyStream
{
    private long _written;

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        _written += buffer.Length;
        limit.Check(_written);
        destination.Write(buffer);
    }
}
