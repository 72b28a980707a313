using MetaFFI.Idl.Dotnet.Bounds;
using MetaFFI.Idl.Dotnet.Documentation;
using MetaFFI.Idl.Dotnet.Inputs;
using MetaFFI.Idl.Dotnet.Inputs.Installed;
using MetaFFI.Idl.Dotnet.Mapping.Assemblies;
using MetaFFI.Idl.Dotnet.Mapping.Classes;
using MetaFFI.Idl.Dotnet.Mapping.Flat;
using MetaFFI.Idl.Dotnet.Mapping.Selection;
using MetaFFI.Idl.Dotnet.Metadata;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet;

/// <summary>The model of an input. It makes its items from the files as they are asked for, until it is disposed of.</summary>
internal sealed class OpenDocument : IDisposable
{
    private readonly InputSet _inputs;
    private readonly DocFiles? _docs;
    private readonly DocumentPlan _plan;

    public OpenDocument(Extraction extraction)
    {
        ExtractionOptions options = extraction.Options.Checked();
        _inputs = new InputSet(options, new Installation(extraction.Environment)) { AllowsEmptyPackage = extraction.WithDependencies };
        try
        {
            _inputs.Open(extraction.Input, extraction.Content);
            if (extraction.WithDependencies)
            {
                _inputs.AddDependencies();
            }

            _docs = options.Docs ? new DocFiles(_inputs, extraction.Workers) : null;
            (_plan, Document) = Reading(() => Arrange(extraction));
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public IdlDocument Document { get; }

    public OutputLimit Limit => _plan.Limit;

    /// <summary>The file of an assembly that the input depends on.</summary>
    public string? PathOf(string assembly) => _inputs.Dependencies.FindLoaded(assembly)?.File.Path;

    /// <summary>Complete once the whole document has been read.</summary>
    public ExtractionReport Report() => _plan.Report();

    public T Reading<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (Damage.Is(error))
        {
            throw Damage.Report(_inputs.FullPath, Damage.WholeApi, error);
        }
    }

    public void Dispose()
    {
        _docs?.Dispose();
        _inputs.Dispose();
    }

    private (DocumentPlan, IdlDocument) Arrange(Extraction extraction)
    {
        ExtractionOptions options = extraction.Options;
        TypeFilter filter = extraction.SharedFilter ?? new TypeFilter(options);
        var plan = new DocumentPlan(_inputs, options, filter, _docs, extraction.Workers);
        if (extraction.SharedFilter is null)
        {
            filter.ThrowIfAnyMatchedNothing(_inputs.FullPath);
        }

        bool isFlat = options.Layout == IdlLayout.Flat;
        return (plan, isFlat ? FlatLayout.Arrange(plan, options.Host, extraction.Workers) : ClassLayout.Arrange(plan));
    }
}
