using MetaFFI.Idl.Dotnet.Documentation;
using MetaFFI.Idl.Dotnet.Inputs;
using MetaFFI.Idl.Dotnet.Mapping.Estimates;
using MetaFFI.Idl.Dotnet.Metadata;
using MetaFFI.Idl.Dotnet.Model;
using MetaFFI.Idl.Dotnet.Support;

namespace MetaFFI.Idl.Dotnet.Mapping;

/// <summary>Maps the assemblies of an input to a document in the class layout. <c>docFiles</c> is null for no comments.</summary>
internal sealed class DocumentMapper(InputSet inputs, Machine machine, ExtractionOptions options, DocFiles? docFiles, int threadCount)
{
    private readonly TypeHierarchy _hierarchy = new();
    private readonly CrefResolver _crefs = new(inputs.Dependencies);
    private readonly TypeFilter _filter = new(options);
    private readonly List<ModuleNotes> _notes = [];
    private readonly List<List<Selected>> _selected = [];

    /// <summary>Complete once the document has been written.</summary>
    public IReadOnlyList<ModuleNotes> Notes => _notes;

    public IdlDocument Map()
    {
        static string WantedName(InputAssembly assembly) => Identifier.Dotted(assembly.Loaded.Module.AssemblyName);
        InputAssembly[] assemblies = [.. inputs.Assemblies.OrderBy(WantedName, StringComparer.Ordinal)];
        string[] moduleNames = new UniqueNames(StringComparer.OrdinalIgnoreCase).TakeAll(Array.ConvertAll(assemblies, WantedName));
        _notes.AddRange(assemblies.Select(_ => new ModuleNotes()));
        DefinedType[][] types = ListTypes(assemblies);
        var classNames = new ClassNames([.. types.SelectMany(list => list)], threadCount);
        List<IdlModule> modules = [.. assemblies.Select((assembly, index) =>
            Naming(assembly, () => MapModule(assembly, moduleNames[index], types[index], classNames, _notes[index])))];
        _filter.ThrowIfAnyMatchedNothing(inputs.FullPath);

        // What is wrong with the input as a whole goes on the first module that stays.
        int[] kept = [.. Enumerable.Range(0, modules.Count)
            .Where(index => !_filter.IsActive || modules[index] is not { Classes: [], Functions: [], Globals: [] })
            .DefaultIfEmpty(0)];
        foreach (string warning in inputs.Warnings)
        {
            _notes[kept[0]].Warn(warning);
        }

        return new IdlDocument(
            SourceNames.Describe(inputs.Name, inputs.Extension, inputs.FullPath),
            [.. kept.Select(index => modules[index]).OrderBy(module => module.Name, StringComparer.Ordinal)]);
    }

    /// <summary>Counts the classes that are kept whole.</summary>
    public long EstimateLeastBytes()
    {
        DefinedType[] types = [.. _selected.SelectMany(list => list).Where(each => each.Members is null).Select(each => each.Type)];
        DocLookup? docs = docFiles is null ? null : new DocLookup(docFiles, _hierarchy, _crefs, new ModuleNotes(), new RecentComments());
        return OutputEstimate.Of(types, options, _hierarchy, docs);
    }

    private static T Naming<T>(InputAssembly assembly, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (Damage.Is(error))
        {
            throw Damage.Report(assembly.Loaded.File.Path, "its tables of types and references", error);
        }
    }

    /// <summary>Each type once: with the assembly that defines it if that is here, else with the first that forwards it.</summary>
    private DefinedType[][] ListTypes(InputAssembly[] assemblies)
    {
        HashSet<MetadataModule> described = [.. assemblies.Select(assembly => assembly.Loaded.Module)];
        var forwarded = new HashSet<DefinedType>();
        return [.. assemblies.Select((assembly, index) => Naming(assembly, () =>
        {
            MetadataModule module = assembly.Loaded.Module;
            List<DefinedType> types = PublicTypes.DefinedIn(module, threadCount);
            List<DefinedType> exported = PublicTypes.ExportedBy(module, isFacade: types.Count == 0, _notes[index]);
            types.AddRange(exported.Where(type => !described.Contains(type.Module) && forwarded.Add(type)));
            return TypeOrder.Sort(types);
        }))];
    }

    private IdlModule MapModule(InputAssembly assembly, string name, DefinedType[] types, ClassNames classNames, ModuleNotes notes)
    {
        MetadataModule module = assembly.Loaded.Module;
        DocLookup? docs = docFiles is null ? null : new DocLookup(docFiles, _hierarchy, _crefs, notes);
        var scope = new ModuleScope(new TypeMapper(options.Delegates, notes), _hierarchy, docs, notes, options.Inherited);
        var classes = new MappedList<Selected, IdlClassEntry>(
            Select(types),
            each => new IdlClassEntry(() => OverloadWords.Of(each.Type), () => ClassMapper.Map(each.Type, classNames.Of(each.Type), scope, each.Members)));
        IdlClass? globals = Select(module.Types.GlobalType is { } global && PublicMembers.Of(global).Count > 0 ? [global] : [])
            .Select(each => ClassMapper.Map(each.Type, "Module", scope, each.Members)).FirstOrDefault();
        var summary = new Lazy<IdlModuleSummary>(() => Naming(assembly, () =>
        {
            docs?.ReportProblemsOf(module);
            return new ModuleSummaries(inputs.Dependencies, machine).Of(assembly, notes);
        }));
        string description = CommentText.Block(assembly.Loaded.Manifest.Description ?? "");
        return new IdlModule(name, description, globals?.Methods ?? [], classes, globals?.Fields ?? [], () => summary.Value);
    }

    private List<Selected> Select(DefinedType[] types)
    {
        var kept = new List<Selected>(types.Length);
        foreach (DefinedType type in types)
        {
            (bool isKept, MemberFilter? members) = _filter.IsActive ? _filter.Select(type, _hierarchy) : (true, null);
            if (isKept)
            {
                kept.Add(new Selected(type, members));
            }
        }

        _selected.Add(kept);
        return kept;
    }

    private readonly record struct Selected(DefinedType Type, MemberFilter? Members);
}
