using MetaFFI.Idl.Dotnet.Support;

namespace MetaFFI.Idl.Dotnet.Model;

/// <summary>
/// Holds a document to the output limit. Once it outgrows <paramref name="plausibleBytes"/>, the whole of it is first
/// measured with nothing kept, so that a small file that would expand without bound is refused before it takes the
/// host's memory.
/// </summary>
internal sealed class LimitedOutput(Stream destination, long plausibleBytes, Action<Stream> writeDocument) : WriteOnlyStream
{
    private long _written;

    public static void Write(Stream destination, long plausibleBytes, Action<Stream> writeDocument) =>
        writeDocument(new LimitedOutput(destination, plausibleBytes, writeDocument));

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        long before = _written;
        _written += buffer.Length;
        if (_written > Limits.OutputBytes)
        {
            throw LimitExceededException.ForOutput();
        }

        if (before <= plausibleBytes && _written > plausibleBytes)
        {
            Write(Null, long.MaxValue, writeDocument);
        }

        destination.Write(buffer);
    }
}
