using MetaFFI.Idl.Dotnet.Documentation;
using MetaFFI.Idl.Dotnet.Inputs;
using MetaFFI.Idl.Dotnet.Mapping.Assemblies;
using MetaFFI.Idl.Dotnet.Mapping.Classes;
using MetaFFI.Idl.Dotnet.Mapping.Flat;
using MetaFFI.Idl.Dotnet.Metadata;
using MetaFFI.Idl.Dotnet.Model;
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

    public ExtractionReport WriteTo(Stream output)
    {
        using var inputs = new InputSet(Options.Checked(), new Machine(Environment));
        inputs.Open(Input, Content);
        using DocFiles? docs = Options.Docs ? new DocFiles(inputs, Workers) : null;
        try
        {
            var plan = new DocumentPlan(inputs, Options, docs, Workers);
            IdlDocument document = Options.Layout == IdlLayout.Flat
                ? FlatLayout.Arrange(plan, Options.Host, Workers)
                : ClassLayout.Arrange(plan);
            new DocumentWriter(new LimitedStream(output, plan.Limit), Workers).Write(document);
            return plan.Report();
        }
        catch (Exception error) when (Damage.Is(error))
        {
            throw Damage.Report(inputs.FullPath, "its public API", error);
        }
    }
}
