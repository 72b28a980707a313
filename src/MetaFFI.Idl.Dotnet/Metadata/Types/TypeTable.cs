using System.Collections.Concurrent;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using MetaFFI.Idl.Dotnet.Bounds;

namespace MetaFFI.Idl.Dotnet.Metadata;

/// <summary>A module's type definitions and references, each read once, by row or by name.</summary>
internal sealed class TypeTable
{
    private readonly MetadataModule _module;
    private readonly DefinedType?[] _definitions;
    private readonly ReferencedType?[] _references;
    private readonly ConcurrentDictionary<int, string> _namespaces = new();
    private readonly ConcurrentDictionary<object, object> _shared = new();
    private readonly Lazy<TypeNameIndex> _byName;
    private readonly Lazy<ILookup<DefinedType?, DefinedType>> _byEnclosing;
    private TextBudget _names = TextBudget.ForManyItems("the text of its type names");

    public TypeTable(MetadataModule module)
    {
        _module = module;
        _definitions = new DefinedType?[module.Reader.TypeDefinitions.Count + 1];
        _references = new ReferencedType?[module.Reader.TypeReferences.Count + 1];
        _byName = new(() => new TypeNameIndex(module.Reader));
        _byEnclosing =
            new(() => module.Reader.TypeDefinitions.Select(handle => Get(handle)).ToLookup(type => (DefinedType?)type.Enclosing));
    }

    /// <summary>The pseudo-type that holds global functions and fields is the first row (ECMA-335 II.22.37).</summary>
    public DefinedType? GlobalType =>
        _definitions.Length > 1 && Get(MetadataTokens.TypeDefinitionHandle(1)) is { Name: "<Module>" } type ? type : null;

    public DefinedType Get(TypeDefinitionHandle handle) => Get(handle, 1);

    public NamedType GetNamed(EntityHandle handle) => handle.Kind switch
    {
        HandleKind.TypeDefinition => Get((TypeDefinitionHandle)handle, 1),
        HandleKind.TypeReference => Get((TypeReferenceHandle)handle, 1),
        _ => throw new BadImageFormatException("a signature has no type definition or reference where it needs one"),
    };

    /// <summary>The definition or the forwarder of that name, or a nil handle.</summary>
    public EntityHandle Find(string @namespace, string name, TypeDefinitionHandle enclosing = default) =>
        _byName.Value.Find(@namespace, name, enclosing);

    /// <summary>An equal fact that other types already have. A new object on each long-lived type would slow every collection.</summary>
    public T Share<T>(T fact)
        where T : class => (T)_shared.GetOrAdd(fact, fact);

    public IEnumerable<DefinedType> NestedIn(DefinedType type) => _byEnclosing.Value[type];

    private DefinedType Get(TypeDefinitionHandle handle, int depth)
    {
        int row = _module.RowOf(handle, TableIndex.TypeDef);
        if (_definitions[row] is { } known)
        {
            return known;
        }

        NamedType.CheckNesting(depth);
        TypeDefinition definition = _module.Reader.GetTypeDefinition(handle);
        TypeDefinitionHandle outer = definition.IsNested ? definition.GetDeclaringType() : default;
        var type = new DefinedType(
            _module, handle, ReadNamespace(definition.Namespace), ReadName(definition.Name), outer.IsNil ? null : Get(outer, depth + 1));

        // Types are compared by identity, so threads that race must agree on one object.
        return Interlocked.CompareExchange(ref _definitions[row], type, null) ?? type;
    }

    private ReferencedType Get(TypeReferenceHandle handle, int depth)
    {
        int row = _module.RowOf(handle, TableIndex.TypeRef);
        if (_references[row] is { } known)
        {
            return known;
        }

        NamedType.CheckNesting(depth);
        TypeReference reference = _module.Reader.GetTypeReference(handle);
        EntityHandle scope = reference.ResolutionScope;
        ReferencedType? enclosing = scope.Kind == HandleKind.TypeReference && !scope.IsNil
            ? Get((TypeReferenceHandle)scope, depth + 1)
            : null;
        return _references[row] =
            new ReferencedType(_module, scope, ReadNamespace(reference.Namespace), ReadName(reference.Name), enclosing);
    }

    // Threads that race may lose a count, which only makes the limit a little later.
    private string ReadName(StringHandle handle) => _names.SpendOnItem(_module.ReadName(handle));

    private string ReadNamespace(StringHandle handle) => handle.IsNil
        ? ""
        : _namespaces.GetOrAdd(
            MetadataTokens.GetHeapOffset(handle), static (_, name) => name.Table.ReadName(name.Handle), (Table: this, Handle: handle));
}
