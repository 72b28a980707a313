namespace MetaFFI.Idl.Dotnet;

/// <summary>Turns .NET assemblies into MetaFFI IDL. It runs none of their code, and may be called from many threads at once.</summary>
public static class IdlExtractor
{
    /// <summary>Extracts the IDL of an input.</summary>
    /// <param name="input">The path of an assembly, a package or a folder, or a name such as <c>Newtonsoft.Json@13.0.3</c>.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <returns>The IDL as UTF-8 JSON.</returns>
    /// <exception cref="ExtractionException">The input cannot be found or read.</exception>
    public static byte[] Extract(string input, ExtractionOptions? options = null) => Collect(output => ExtractTo(output, input, options));

    /// <summary>Extracts the IDL of an assembly or a package that is in memory.</summary>
    /// <param name="content">The file's bytes.</param>
    /// <param name="name">What to call it in the IDL and in errors. Nothing is read from there.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <returns>The IDL as UTF-8 JSON.</returns>
    /// <exception cref="ExtractionException">The bytes are not a sound assembly or package.</exception>
    public static byte[] Extract(ReadOnlyMemory<byte> content, string name, ExtractionOptions? options = null) =>
        Collect(output => ExtractTo(output, content, name, options));

    /// <summary>Writes the IDL of an input to a stream, without holding it all in memory.</summary>
    /// <param name="output">Gets UTF-8 JSON, from one thread at a time. After a failure it may hold a part.</param>
    /// <param name="input">The path of an assembly, a package or a folder, or a name such as <c>Newtonsoft.Json@13.0.3</c>.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <returns>The warnings and missing dependencies.</returns>
    /// <exception cref="ExtractionException">The input cannot be found or read.</exception>
    public static ExtractionReport ExtractTo(Stream output, string input, ExtractionOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(output);
        ArgumentNullException.ThrowIfNull(input);
        return new Extraction(input, options ?? new()).WriteTo(output);
    }

    /// <summary>Writes the IDL of an assembly or a package that is in memory to a stream.</summary>
    /// <param name="output">Gets UTF-8 JSON, from one thread at a time. After a failure it may hold a part.</param>
    /// <param name="content">The file's bytes.</param>
    /// <param name="name">What to call it in the IDL and in errors. Nothing is read from there.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <returns>The warnings and missing dependencies.</returns>
    /// <exception cref="ExtractionException">The bytes are not a sound assembly or package.</exception>
    public static ExtractionReport ExtractTo(Stream output, ReadOnlyMemory<byte> content, string name, ExtractionOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(output);
        ArgumentNullException.ThrowIfNull(name);
        return content.IsEmpty
            ? throw ExtractionException.For(name, "the content is empty")
            : new Extraction(name, options ?? new()) { Content = content }.WriteTo(output);
    }

    private static byte[] Collect(Action<Stream> write)
    {
        using var output = new MemoryStream();
        write(output);
        return output.ToArray();
    }
}
