using MetaFFI.Idl.Dotnet.Cli.Reading;
using MetaFFI.Idl.Dotnet.Model;
using MetaFFI.Idl.Dotnet.Threading;

namespace MetaFFI.Idl.Dotnet.Cli.Stubs;

internal sealed record StubNamespace(string Name, StubType[] Types, string[] Children);

/// <summary>Every type of a tree, with what other types add to it: extension methods and conversions.</summary>
internal sealed class TypeCatalog
{
    private const int ClassesPerBatch = 64;

    private readonly Dictionary<string, StubType> _types = [];

    /// <summary>Of namespaces that are equal by <paramref name="folderNames"/>, only the first can have a folder.</summary>
    public TypeCatalog(IEnumerable<IdlModule> modules, StringComparer folderNames, Workers workers)
    {
        Func<IdlClass>[] classes = [.. modules.SelectMany(ClassesOf)];
        var all = new StubType[classes.Length];
        workers.ForBatches(all.Length, ClassesPerBatch, index => all[index] = new StubType(this, classes[index]));

        var spellings = new Dictionary<string, string>(folderNames);
        bool TakeFolder(string space) => spellings.TryAdd(space, space) || spellings[space] == space;
        bool HasFolder(string space) => PythonNames.IsImportable(space) && AndParents(space).All(TakeFolder);
        var kept = all.GroupBy(type => type.Namespace).Where(space => HasFolder(space.Key)).ToDictionary(space => space.Key, Admit);
        ILookup<string, string> children = spellings.Values.Order(StringComparer.Ordinal).ToLookup(ParentOf, space => space.Split('.')[^1]);
        StubNamespace Describe(string name) => new(name, kept.GetValueOrDefault(name, []), [.. children[name]]);
        Namespaces = [.. spellings.Values.Select(Describe).OrderByDescending(space => space.Types.Length)];

        StubType[] types = [.. _types.Values.OrderBy(type => type.Key, StringComparer.Ordinal)];
        Array.ForEach(types, type => _ = type.Ancestry);
        StubType[] sources = Array.FindAll(types, type => type.Tags.Has(Tag.Extensions) || type.Tags.Has(Tag.ImplicitConversions));
        workers.For(sources.Length, index => _ = sources[index].Members);
        Array.ForEach(sources, ShareOut);
    }

    /// <summary>The largest first, so that threads end together.</summary>
    public StubNamespace[] Namespaces { get; }

    public StubType? Find(string key) => _types.GetValueOrDefault(key);

    /// <summary>The class of a keyword or of an array too.</summary>
    public StubType? ClassOf(TypeName type) => Find(type.IsArray ? WellKnown.Array : WellKnown.ClassOfKeyword(type.Name) ?? type.Name);

    /// <summary>For a library that does not say where null is allowed.</summary>
    public bool MayBeNull(TypeName type) => ClassOf(type) is { } found && !found.Is(ClassKinds.Struct) && !found.Is(ClassKinds.Enum);

    private static IEnumerable<Func<IdlClass>> ClassesOf(IdlModule module) =>
        Enumerable.Range(0, module.Classes.Count).Select(index => (Func<IdlClass>)(() => module.Classes[index]));

    private static string ParentOf(string space) => space[..Math.Max(0, space.LastIndexOf('.'))];

    private static IEnumerable<string> AndParents(string space)
    {
        string[] parts = space.Split('.');
        return parts.Select((_, index) => string.Join('.', parts[..(index + 1)]));
    }

    /// <summary>An outer type comes before those in it. Of two with one name, the first stays.</summary>
    private StubType[] Admit(IEnumerable<StubType> ofNamespace)
    {
        var names = new HashSet<string>();
        var admitted = new List<StubType>();
        foreach (StubType type in ofNamespace.OrderBy(type => type.Key, StringComparer.Ordinal))
        {
            StubType? outer = type.OuterKey is { } key ? Find(key) : null;
            if (type.HasUsableName && (type.OuterKey is null || outer is not null) && names.Add(type.Name) && _types.TryAdd(type.Key, type))
            {
                outer?.Nested.Add(type);
                admitted.Add(type);
            }
        }

        return [.. admitted];
    }

    private void ShareOut(StubType source)
    {
        foreach (Overload extension in source.Members.Extensions)
        {
            // No object of a ref struct ever reaches Python.
            if (extension.Receiver is { } receiver && ClassOf(receiver) is { } extended && !extended.Tags.Has(Tag.RefStruct))
            {
                extended.Extensions.Add(extension);
            }
        }

        foreach ((TypeName from, TypeName to) in source.Members.Conversions)
        {
            Find(to.Name)?.Conversions.Add((from, to));
        }
    }
}
