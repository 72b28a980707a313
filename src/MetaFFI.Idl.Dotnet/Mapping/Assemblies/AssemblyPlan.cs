using MetaFFI.Idl.Dotnet.Documentation;
using MetaFFI.Idl.Dotnet.Inputs;
using MetaFFI.Idl.Dotnet.Mapping.Members;
using MetaFFI.Idl.Dotnet.Mapping.Selection;
using MetaFFI.Idl.Dotnet.Mapping.Spelling;
using MetaFFI.Idl.Dotnet.Metadata;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Mapping.Assemblies;

/// <summary>What the assemblies of one document share.</summary>
internal sealed record MappingSources(InputSet Inputs, ExtractionOptions Options, DocFiles? DocFiles)
{
    public TypeHierarchy Hierarchy { get; } = new(Options.Protected);

    public CrefResolver Crefs { get; } = new(Inputs.Dependencies);

    public OtherCompilers OtherCompilers { get; } = new();
}

/// <summary>One assembly of a document, with its types in order.</summary>
internal sealed class AssemblyPlan
{
    private readonly InputAssembly _assembly;
    private readonly MappingSources _sources;
    private readonly Lazy<IdlModuleSummary> _facts;

    public AssemblyPlan(InputAssembly assembly, string name, MappingSources sources)
    {
        _assembly = assembly;
        _sources = sources;
        _facts = new(() => Reading(ReadFacts));
        Name = name;
    }

    public string Name { get; }

    public string Description => CommentText.Block(_assembly.Loaded.Manifest.Description ?? "");

    public MetadataModule Module => _assembly.Loaded.Module;

    public ModuleNotes Notes { get; } = new();

    public SelectedType[] Classes { get; private set; } = [];

    /// <summary>The type that holds the assembly's own functions and globals, if it has any.</summary>
    public SelectedType? Globals { get; private set; }

    public bool KeepsAnything => Globals is { IsKept: true } || Array.Exists(Classes, each => each.IsKept);

    public void Select(List<DefinedType> types, TypeFilter filter)
    {
        Classes = Reading(() => Array.ConvertAll(TypeOrder.Sort(types), type => filter.Select(type, _sources.Hierarchy)));
        Globals = Reading<SelectedType?>(() => Module.Types.GlobalType is { } global && PublicMembers.Of(global).Count > 0
            ? filter.Select(global, _sources.Hierarchy)
            : null);
    }

    /// <summary>What members are mapped with. <paramref name="notes"/> gets what goes wrong in that.</summary>
    public ModuleScope NewScope(ModuleNotes notes)
    {
        DocLookup? docs = _sources.DocFiles is { } files
            ? new DocLookup(files, _sources.Hierarchy, _sources.Crefs, _sources.OtherCompilers, notes)
            : null;
        return new ModuleScope(
            new TypeMapper(_sources.Options.Delegates, notes), _sources.Hierarchy, docs, notes, _sources.Options);
    }

    /// <summary>Call it once the members that <paramref name="notes"/> are about have been mapped.</summary>
    public IdlModuleSummary Summarize(ModuleNotes notes)
    {
        IdlModuleSummary facts = _facts.Value;
        Tags tags = facts.Tags.WithList(Tag.Unresolved, notes.Unresolved).With(Tag.Warnings, string.Join('\n', notes.Warnings));
        return facts with { Tags = tags };
    }

    public T Reading<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (Damage.Is(error))
        {
            throw Damage.Report(_assembly.Loaded.File.Path, "its tables of types and references", error);
        }
    }

    private IdlModuleSummary ReadFacts()
    {
        NewScope(Notes).Docs?.ReportProblemsOf(Module);
        return new ModuleSummaries(_sources.Inputs, _sources.Options).Of(_assembly, Notes);
    }
}
