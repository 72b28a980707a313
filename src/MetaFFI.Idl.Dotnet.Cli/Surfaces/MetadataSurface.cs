using System.Reflection;
using System.Reflection.Metadata;
using MetaFFI.Idl.Dotnet.Inputs;
using MetaFFI.Idl.Dotnet.Mapping.Selection;
using MetaFFI.Idl.Dotnet.Mapping.Spelling;
using MetaFFI.Idl.Dotnet.Metadata;
using TypeFilter = MetaFFI.Idl.Dotnet.Mapping.Selection.TypeFilter;

namespace MetaFFI.Idl.Dotnet.Cli.Surfaces;

/// <summary>All that another assembly can see of an input, which is more than the IDL holds.</summary>
internal sealed class MetadataSurface : IApiSurface, IDisposable
{
    private readonly InputSet _inputs;
    private readonly TypeFilter _filter;
    private readonly TypeHierarchy _hierarchy = new();
    private readonly ModuleNotes _notes = new();
    private readonly Dictionary<(DefinedType, string), ApiType> _described = [];

    public MetadataSurface(string input, ExtractionOptions options, TypeFilter filter)
    {
        _filter = filter;
        _inputs = new InputSet(options, new Machine(Environment.GetEnvironmentVariable));
        _inputs.Open(input, default);
        Types = Reading(input, () => (ApiType[])[.. Modules.SelectMany(TypesOf)]);
    }

    public IReadOnlyList<ApiType> Types { get; }

    public ExtractionReport Report => new([.. _inputs.Warnings], _notes.Unresolved);

    public IEnumerable<ApiAssembly> Assemblies =>
        from module in Modules
        where module.Reader.IsAssembly
        let assembly = module.Reader.GetAssemblyDefinition()
        select new ApiAssembly(module.AssemblyName, assembly.Version, Convert.ToHexString(module.Reader.GetBlobBytes(assembly.PublicKey)));

    private IEnumerable<MetadataModule> Modules => _inputs.Assemblies.Select(assembly => assembly.Loaded.Module);

    public ApiType? Find(string assembly, string name)
    {
        string[] nesting = name.Split('+');
        int dot = nesting[0].LastIndexOf('.');
        (string @namespace, string outerName) = (nesting[0][..Math.Max(dot, 0)], nesting[0][(dot + 1)..]);
        if (_inputs.Dependencies.FindAssembly(assembly) is not { } module)
        {
            return null;
        }

        return Reading(module.Path, () =>
        {
            Resolution outermost = TypeResolver.Resolve(module, default(EntityHandle), @namespace, outerName);
            Resolution found = nesting.Skip(1).Aggregate(outermost, (outer, nested) => TypeResolver.ResolveNested(outer, "", nested));
            if (found.MissingAssembly is { } missing && missing != module.AssemblyName)
            {
                _notes.AddUnresolved(missing);
            }

            return found.Type is { } type && AccessOf(type) > Access.Hidden ? Describe(type, null) : null;
        });
    }

    public void Dispose() => _inputs.Dispose();

    private static T Reading<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (Damage.Is(error))
        {
            throw Damage.Report(path, "its public API", error);
        }
    }

    private static Access AccessOf(DefinedType type)
    {
        Access own = (type.Definition.Attributes & TypeAttributes.VisibilityMask) switch
        {
            _ when PublicMembers.IsCompilerMade(type.MetadataName) => Access.Hidden,
            TypeAttributes.Public or TypeAttributes.NestedPublic => type.IsEmbeddedCopy ? Access.Hidden : Access.Public,
            TypeAttributes.NestedFamily or TypeAttributes.NestedFamORAssem => Access.Protected,
            _ => Access.Hidden,
        };
        return own > Access.Hidden && type.Enclosing is DefinedType outer && AccessOf(outer) < own ? AccessOf(outer) : own;
    }

    private static string NameOf(NamedType type) => type.Enclosing is { } outer ? $"{NameOf(outer)}+{type.NameInScope}" : type.NameInScope;

    private static IEnumerable<DefinedType> AndNested(DefinedType type) =>
        type.Module.Types.NestedIn(type).SelectMany(AndNested).Prepend(type);

    private static Traits TraitsOf(DefinedType type)
    {
        bool isClass = type.Shape.Kind == TypeKind.Class;
        return MetadataMembers.StatusOf(type.Attributes)
            | (isClass && type is { IsAbstract: true, IsSealed: true } ? Traits.Static : 0)
            | (isClass && type.IsAbstract ? Traits.Abstract : 0)
            | (type.IsSealed ? Traits.Sealed : 0)
            | (type.Shape.IsRefStruct ? Traits.Ref : 0)
            | (type.Attributes.Has(KnownAttribute.IsReadOnly) ? Traits.ReadOnly : 0)
            | (type.Attributes.Has(KnownAttribute.Flags) ? Traits.Flags : 0);
    }

    private static (int Public, int Hidden) FieldsOf(DefinedType @struct)
    {
        FieldAttributes[] fields = [.. @struct.Definition.GetFields()
            .Select(each => @struct.Module.Reader.GetFieldDefinition(each).Attributes)
            .Where(each => !each.HasFlag(FieldAttributes.Static))];
        int visible = fields.Count(each => (each & FieldAttributes.FieldAccessMask) == FieldAttributes.Public);
        return (visible, fields.Length - visible);
    }

    /// <summary>Callers that were compiled long ago still need its forwarders.</summary>
    private IEnumerable<ApiType> TypesOf(MetadataModule module)
    {
        IEnumerable<DefinedType> forwarded =
            from handle in module.Reader.ExportedTypes
            let exported = module.Reader.GetExportedType(handle)
            where exported.Implementation.Kind != HandleKind.ExportedType
            let name = module.ReadName(exported.Name)
            let target = TypeResolver.Resolve(module, exported.Implementation, module.ReadName(exported.Namespace), name)
            from type in target.Type is null ? [] : AndNested(target.Type)
            select type;
        return module.Reader.TypeDefinitions.Select(module.Types.Get).Concat(forwarded).Where(type => AccessOf(type) > Access.Hidden)
            .Where(type => type is not { Enclosing: DefinedType outer } || AccessOf(type) == Access.Public || Describe(outer, null).IsOpen)
            .Select(type => Describe(type, null) with { Assembly = module.AssemblyName });
    }

    /// <summary>With <paramref name="seenAs"/>, its members read as they do on a class that derives from that.</summary>
    private ApiType Describe(DefinedType type, NamedSig? seenAs)
    {
        seenAs = seenAs is { Arguments.Length: > 0 } ? seenAs : null;
        (DefinedType, string) key = (type, seenAs is null ? "" : SignatureText.Long(seenAs));
        return _described.GetValueOrDefault(key) ?? (_described[key] = Read(type, seenAs));
    }

    private ApiType Read(DefinedType type, NamedSig? seenAs)
    {
        var generics = new GenericScope(type.ReadTypeParameterNames(), []);
        SelectedType selected = _filter.Select(type, _hierarchy);
        TypeKind kind = type.Shape.Kind;
        string kindName = kind.ToString().ToLowerInvariant();
        string alias = TypeAlias.Of(type.AsSignature(), generics);
        IEnumerable<Supertype> bases = kind == TypeKind.Interface ? TypeHierarchy.InterfacesOf(type) : TypeHierarchy.BaseTypesOf(type);
        Array.ForEach(TypeHierarchy.AncestryOf(type).MissingAssemblies, _notes.AddUnresolved);
        return new ApiType(type.Module.AssemblyName, NameOf(type), $"{kindName} {alias}", kindName, AccessOf(type), TraitsOf(type))
        {
            IsKept = selected.IsKept,
            TypeParameters = MetadataMembers.TypeParametersOf(type.Module, type.Definition.GetGenericParameters(), null),
            Supertypes = SupertypesOf(type),
            EnumType = kind == TypeKind.Enum ? TypeAlias.Keyword(type.Shape.EnumUnderlyingType) : null,
            StructFields = kind == TypeKind.Struct ? FieldsOf(type) : default,
            Members = new(() => Reading(type.Module.Path, () => new MetadataMembers(selected, seenAs, alias, generics).Read())),
            Bases = new(() => Reading(type.Module.Path, () => (ApiType[])[.. bases.Select(each => Describe(each.Type, each.Signature))])),
        };
    }

    /// <summary>One that cannot be found still has a name. Type parameters go by position, since their names may change.</summary>
    private static HashSet<string> SupertypesOf(DefinedType type)
    {
        var byPosition = new GenericScope([.. Enumerable.Range(1, type.TotalArity).Select(position => $"T{position}")], []);
        IEnumerable<Supertype> known =
            [new(type, type.AsSignature()), .. TypeHierarchy.BaseTypesOf(type), .. TypeHierarchy.InterfacesOf(type)];
        return [..
            from each in known
            from declared in each.Type.ReadInterfaces().Append(each.Type.ReadBaseType()).OfType<NamedSig>()
            where declared.Known is not (KnownType.Object or KnownType.ValueType or KnownType.Enum or KnownType.MulticastDelegate)
            where declared.Type.Resolve().Type is not { IsVisible: false }
            select TypeAlias.Of(WithoutAnnotations(declared.Substitute(new TypeArguments(each.Signature.Arguments, []))), byPosition)];
    }

    /// <summary>The names in a tuple, and <c>dynamic</c>, are no part of a type.</summary>
    private static TypeSig WithoutAnnotations(TypeSig type) => type switch
    {
        NamedSig named => new NamedSig(named.Type, named.IsValueType, Array.ConvertAll(named.Arguments, WithoutAnnotations)),
        WrapperSig wrapper => wrapper.Around(WithoutAnnotations(wrapper.Element)),
        _ => type,
    };
}
