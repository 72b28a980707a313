using MetaFFI.Idl.Dotnet.Cli.Reading;
using MetaFFI.Idl.Dotnet.Cli.Shell;
using MetaFFI.Idl.Dotnet.Mapping.Selection;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Cli.Diff;

/// <summary>One side of a comparison: saved IDL, or an input to extract in whichever form the question needs.</summary>
internal sealed class ApiSource(string path, ExtractionOptions flags, TypeFilter filter) : IDisposable
{
    private readonly IdlDocument? _saved = IdlFile.TryLoad(path);
    private readonly List<OpenDocument> _open = [];

    public string Path => path;

    /// <summary>Null for an input to extract.</summary>
    public IdlForm? SavedForm => _saved is null ? null : IdlForm.Of(_saved, flags);

    /// <summary>
    /// Saved IDL is as it was saved, whatever the <paramref name="options"/>. What is compared with saved IDL is filtered in the same way.
    /// </summary>
    public Api Read(ExtractionOptions options, bool isBesideSaved)
    {
        if (_saved is not null)
        {
            return new Api(new ModelFilter(filter).Apply(_saved), IdlForm.Of(_saved, flags));
        }

        return Extract(path, options with { Docs = false, Attributes = false }, isBesideSaved, []);
    }

    public void Warn() => _open.Take(1).ToList().ForEach(open => Terminal.Warn(open.Report()));

    public void Dispose() => _open.ForEach(open => open.Dispose());

    private Api Extract(string input, ExtractionOptions options, bool isBesideSaved, Dictionary<string, Api?> dependencies)
    {
        var open = new OpenDocument(new Extraction(input, options) { SharedFilter = filter });
        _open.Add(open);
        IdlDocument document = isBesideSaved ? new ModelFilter(filter).Apply(open.Document) : open.Document;
        return new Api(document, new IdlForm(options), open.Limit) { OpenDependency = OpenDependency };

        Api? OpenDependency(string assembly)
        {
            if (dependencies.TryAdd(assembly, null) && open.PathOf(assembly) is { } file && File.Exists(file))
            {
                dependencies[assembly] = Extract(file, options with { Framework = null }, isBesideSaved, dependencies);
            }

            return dependencies[assembly];
        }
    }
}
