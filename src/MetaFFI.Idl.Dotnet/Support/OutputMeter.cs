namespace MetaFFI.Idl.Dotnet.Support;

/// <summary>Counts output against its limit. Each check runs once, when the count passes its mark, and may refuse early.</summary>
internal sealed class OutputMeter(params (long Mark, Action Check)[] checks)
{
    private long _total;

    public static void ThrowIfOverLimit(long bytes)
    {
        if (bytes > Limits.OutputBytes)
        {
            throw LimitExceededException.For("the size of the output", Limits.OutputBytes, "bytes");
        }
    }

    public void Add(long bytes)
    {
        long total = Interlocked.Add(ref _total, bytes);
        ThrowIfOverLimit(total);
        foreach ((long mark, Action check) in checks)
        {
            if (total > mark && total - bytes <= mark)
            {
                check();
            }
        }
    }

    /// <summary>A stream that counts what it passes on.</summary>
    public Stream Over(Stream destination) => new MeteredStream(this, destination);

    private sealed class MeteredStream(OutputMeter meter, Stream destination) : WriteOnlyStream
    {
        public override void Write(ReadOnlySpan<byte> buffer)
        {
            meter.Add(buffer.Length);
            destination.Write(buffer);
        }
    }
}
