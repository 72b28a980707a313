using MetaFFI.Idl.Dotnet.Documentation;
using MetaFFI.Idl.Dotnet.Inputs;
using MetaFFI.Idl.Dotnet.Mapping;
using MetaFFI.Idl.Dotnet.Mapping.Flat;
using MetaFFI.Idl.Dotnet.Metadata;
using MetaFFI.Idl.Dotnet.Model;
using MetaFFI.Idl.Dotnet.Support;

namespace MetaFFI.Idl.Dotnet;

/// <summary>One run from an input to JSON. Every file, buffer, cache and thread of it is gone when it returns.</summary>
internal sealed record Extraction(string Input, ExtractionOptions Options)
{
    /// <summary>Where this is not empty it is the file, and <see cref="Input"/> only names it.</summary>
    public ReadOnlyMemory<byte> Content { get; init; }

    public int ThreadCount { get; init; } = Workers.DefaultCount;

    public Func<string, string?> Environment { get; init; } = System.Environment.GetEnvironmentVariable;

    public ExtractionReport WriteTo(Stream output)
    {
        var machine = new Machine(Environment);
        using var inputs = new InputSet(Options, machine);
        inputs.Open(Input, Content);
        using DocFiles? docs = Options.Docs ? new DocFiles(inputs, machine) : null;
        if (ThreadCount > 1)
        {
            docs?.StartLoading();
        }

        var mapper = new DocumentMapper(inputs, machine, Options, docs, ThreadCount);
        try
        {
            IdlDocument document = mapper.Map();
            var guard = new OutputGuard(inputs.Assemblies.Sum(assembly => (long)assembly.Loaded.Module.Reader.MetadataLength), mapper.EstimateLeastBytes);
            if (Options.Layout == IdlLayout.Flat)
            {
                IdlDocument unfiltered = Options is { Include.Count: 0, Exclude.Count: 0 }
                    ? document
                    : new DocumentMapper(inputs, machine, Options with { Include = [], Exclude = [] }, docFiles: null, ThreadCount).Map();
                document = FlatLayout.Rewrite(document, unfiltered, ThreadCount, guard.NewMeter);
            }

            guard.Write(output, stream => new DocumentWriter(stream, ThreadCount).Write(document));
        }
        catch (Exception error) when (Damage.Is(error))
        {
            throw Damage.Report(inputs.FullPath, "its public API", error);
        }

        return new ExtractionReport(
            [.. mapper.Notes.SelectMany(notes => notes.Warnings).Distinct()],
            [.. mapper.Notes.SelectMany(notes => notes.Unresolved).Distinct().Order(StringComparer.Ordinal)]);
    }
}
