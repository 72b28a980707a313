namespace MetaFFI.Idl.Dotnet.Bounds;

/// <summary>The most IDL that an input may give. It grows with the input, so a refusal costs time in proportion to that.</summary>
internal sealed class OutputLimit(long bytes)
{
    private const long ForAnyInput = 256_000_000;
    private const long ForEachByteRead = 100;

    /// <summary>A small library of controls inherits most of a UI framework, which takes its first bytes further.</summary>
    private const long ForEachEarlyByte = 400;
    private const long EarlyBytes = 500_000;

    public static OutputLimit For(long bytesRead, long? requested)
    {
        long byInput = ForAnyInput + (ForEachByteRead * bytesRead) + (ForEachEarlyByte * Math.Min(bytesRead, EarlyBytes));
        return new OutputLimit(Math.Min(requested ?? byInput, Limits.OutputBytes));
    }

    public void Check(long outputBytes)
    {
        if (outputBytes > bytes)
        {
            string problem = LimitExceededException.For("the size of the output", bytes, "bytes").Message;
            throw new LimitExceededException(bytes < Limits.OutputBytes
                ? $"{problem}; the option 'output_limit' raises it"
                : $"{problem}, the most that the option 'output_limit' allows; take a part with the option 'include'");
        }
    }
}
