namespace MetaFFI.Idl.Dotnet.Support;

/// <summary>
/// Keeps a small file from taking the host's time and memory all the way to the output limit. Real libraries give about
/// twelve times their metadata. Beyond that the whole is estimated, and far beyond it, measured with nothing kept.
/// </summary>
internal sealed class OutputGuard(long metadataBytes, Func<long> estimateLeastBytes)
{
    // The flat layout meters each of its passes, and the estimate is the same for all.
    private readonly Lazy<long> _leastBytes = new(estimateLeastBytes);

    private (long Mark, Action Check) Estimate => ((8 << 20) + (16 * metadataBytes), () => OutputMeter.ThrowIfOverLimit(_leastBytes.Value));

    public OutputMeter NewMeter() => new(Estimate);

    public void Write(Stream output, Action<Stream> writeDocument)
    {
        (long Mark, Action Check) measure = ((256 << 20) + (32 * metadataBytes), () => writeDocument(new OutputMeter().Over(Stream.Null)));
        writeDocument(new OutputMeter(Estimate, measure).Over(output));
    }
}
