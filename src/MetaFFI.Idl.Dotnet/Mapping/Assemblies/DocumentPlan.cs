using MetaFFI.Idl.Dotnet.Bounds;
using MetaFFI.Idl.Dotnet.Documentation;
using MetaFFI.Idl.Dotnet.Inputs;
using MetaFFI.Idl.Dotnet.Mapping.Selection;
using MetaFFI.Idl.Dotnet.Mapping.Spelling;
using MetaFFI.Idl.Dotnet.Metadata;
using MetaFFI.Idl.Dotnet.Model;
using MetaFFI.Idl.Dotnet.Threading;

namespace MetaFFI.Idl.Dotnet.Mapping.Assemblies;

/// <summary>The assemblies and types of a document, named and in order, for a layout to arrange. No member has been mapped.</summary>
internal sealed class DocumentPlan
{
    private readonly ClassNames _classNames;

    /// <summary>With no <paramref name="docFiles"/> there are no comments.</summary>
    public DocumentPlan(InputSet inputs, ExtractionOptions options, TypeFilter filter, DocFiles? docFiles, Workers workers)
    {
        InputAssembly[] assemblies = [.. inputs.Assemblies.OrderBy(WantedName, StringComparer.Ordinal)];
        string[] names = new UniqueNames(StringComparer.OrdinalIgnoreCase).TakeAll(Array.ConvertAll(assemblies, WantedName));
        var sources = new MappingSources(inputs, options, docFiles);
        Source = SourceNames.Describe(inputs.Name, inputs.Extension, inputs.FullPath);
        All = [.. assemblies.Zip(names, (assembly, name) => new AssemblyPlan(assembly, name, sources))];

        List<DefinedType>[] types = ListTypes(options.Protected && options.Layout == IdlLayout.Classes, workers);
        DefinedType[] allTypes = [.. types.SelectMany(list => list)];
        Limit = OutputLimit.For(BytesRead(allTypes, docFiles), options.OutputLimit);

        // Each type's name is written four times or more, and sorting holds them all.
        Limit.Check(4 * allTypes.Sum(type => (long)type.DottedLength));
        foreach ((AssemblyPlan assembly, List<DefinedType> own) in All.Zip(types))
        {
            assembly.Select(own, filter);
        }

        _classNames = new ClassNames([.. All.SelectMany(assembly => assembly.Classes).Select(each => each.Type)], workers);

        // What is wrong with the input as a whole goes on the first module that stays.
        AssemblyPlan[] kept = [.. All.Where(assembly => !filter.IsActive || assembly.KeepsAnything)];
        kept = kept.Length > 0 ? kept : [.. All.Take(1)];
        foreach (string warning in inputs.Warnings)
        {
            kept.FirstOrDefault()?.Notes.Warn(warning);
        }

        Kept = [.. kept.OrderBy(assembly => assembly.Name, StringComparer.Ordinal)];
    }

    public IdlSource Source { get; }

    public OutputLimit Limit { get; }

    /// <summary>With those that a filter leaves out, which still count for names.</summary>
    public AssemblyPlan[] All { get; }

    public AssemblyPlan[] Kept { get; }

    public string NameOf(DefinedType type) => _classNames.Of(type);

    /// <summary>Complete once the document has been written.</summary>
    public ExtractionReport Report() => new(
        [.. All.SelectMany(assembly => assembly.Notes.AllWarnings).Distinct()],
        [.. All.SelectMany(assembly => assembly.Notes.Unresolved).Distinct().Order(StringComparer.Ordinal)]);

    private static string WantedName(InputAssembly assembly) => Identifier.Dotted(assembly.Loaded.Module.AssemblyName);

    /// <summary>Not what is opened on the way, which depends on timing: only the files that define the types.</summary>
    private static long BytesRead(DefinedType[] types, DocFiles? docFiles) =>
        types.Select(type => type.Module).Distinct().Sum(module => module.Reader.MetadataLength + (docFiles?.SizeOf(module) ?? 0));

    /// <summary>Each type once: with the assembly that defines it if that is here, else with the first that forwards it.</summary>
    private List<DefinedType>[] ListTypes(bool withProtected, Workers workers)
    {
        HashSet<MetadataModule> described = [.. All.Select(assembly => assembly.Module)];
        var forwarded = new HashSet<DefinedType>();
        return Array.ConvertAll(All, assembly => assembly.Reading(() =>
        {
            List<DefinedType> types = PublicTypes.DefinedIn(assembly.Module, withProtected, workers);
            List<DefinedType> exported = PublicTypes.ExportedBy(assembly.Module, isFacade: types.Count == 0, withProtected, assembly.Notes);
            types.AddRange(exported.Where(type => !described.Contains(type.Module) && forwarded.Add(type)));
            return types;
        }));
    }
}
