using MetaFFI.Idl.Dotnet.Mapping.Selection;
using MetaFFI.Idl.Dotnet.Output;
using MetaFFI.Idl.Dotnet.Threading;

namespace MetaFFI.Idl.Dotnet;

/// <summary>One run from an input to JSON. Every file, buffer, cache and thread of it is gone when it returns.</summary>
internal sealed record Extraction(string Input, ExtractionOptions Options)
{
    /// <summary>Where this is not empty it is the file, and <see cref="Input"/> only names it.</summary>
    public ReadOnlyMemory<byte> Content { get; init; }

    public Workers Workers { get; init; } = Workers.ForThisMachine();

    public Func<string, string?> Environment { get; init; } = System.Environment.GetEnvironmentVariable;

    /// <summary>Whether the document also has all that the input needs, but for the base framework.</summary>
    public bool WithDependencies { get; init; }

    /// <summary>One that serves several inputs, so that a pattern need not match in this one.</summary>
    public TypeFilter? SharedFilter { get; init; }

    public ExtractionReport WriteTo(Stream output)
    {
        using var open = new OpenDocument(this);
        return open.Reading(() =>
        {
            new DocumentWriter(new LimitedStream(output, open.Limit), Workers).Write(open.Document);
            return open.Report();
        });
    }
}
