using MetaFFI.Idl.Dotnet.Cli.Reading;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Cli.Stubs;

/// <summary>A class of the IDL. In its types, its own type parameters have <see cref="OfClass"/> before their names.</summary>
internal sealed class StubType
{
    public const char OfClass = '^';
    public const char OfMethod = '!';

    private readonly Func<IdlClass> _read;
    private readonly string[] _declaredParameters;
    private IdlClass? _unread;
    private Ancestry? _ancestry;
    private MemberTable? _members;

    public StubType(TypeCatalog catalog, Func<IdlClass> read)
    {
        IdlClass @class = _unread = read();
        (Catalog, _read, Tags, Comment) = (catalog, read, @class.Tags, @class.Comment);
        (Key, Namespace) = (@class.Path.TypeName, @class.Path.Namespace);
        OuterKey = @class.Path.Enclosing is { } outer ? new EntityPath("", outer).TypeName : null;

        string[] levels = Key[Math.Min(Key.Length, Namespace.Length + 1)..].Split('.');
        PlainName = PythonNames.Of(levels[^1].Split('`')[0]);
        OwnName = levels[^1].Contains('`') ? levels[^1].Replace('`', '_') : PlainName;
        Name = OuterKey is null ? OwnName : "_" + string.Join('_', levels).Replace('`', '_');
        HasUsableName = PythonNames.IsUsable(PlainName) && PythonNames.IsIdentifier(Name) && (OuterKey is not null || levels.Length == 1);

        // Python has one class for all arrays.
        _declaredParameters = Key == WellKnown.Array ? ["T"] : Tags.ListOf(Tag.GenericParameters);
        TypeParameters = Array.ConvertAll(_declaredParameters, name => OfClass + name);
        Self = new TypeName(Key, Array.ConvertAll(TypeParameters, name => new TypeName(name, [])));
    }

    public TypeCatalog Catalog { get; }

    /// <summary>Its name in a <see cref="TypeName"/>.</summary>
    public string Key { get; }

    public string? OuterKey { get; }

    public string Namespace { get; }

    /// <summary>Its name in the module, where nested classes stand too.</summary>
    public string Name { get; }

    /// <summary>The name that users write: <c>List_1</c>.</summary>
    public string OwnName { get; }

    /// <summary>The same without its arity.</summary>
    public string PlainName { get; }

    public bool HasUsableName { get; }

    public Tags Tags { get; }

    public string Comment { get; }

    public string[] TypeParameters { get; }

    public TypeName Self { get; }

    public List<StubType> Nested { get; } = [];

    public List<Overload> Extensions { get; } = [];

    /// <summary>Ask only once all are known.</summary>
    public ILookup<string, Overload> ExtensionsByName => field ??= Extensions.ToLookup(extension => extension.Name);

    /// <summary>The implicit conversions to it, in the terms of the class that declares each.</summary>
    public List<(TypeName From, TypeName To)> Conversions { get; } = [];

    public bool IsInterface => Is(ClassKinds.Interface);

    public bool IsAbstract => IsInterface || (Tags.Has(Tag.Abstract) && Key != WellKnown.Array);

    /// <summary>Builds of several versions may together form a cycle, which ends here.</summary>
    public Ancestry Ancestry
    {
        get
        {
            if (_ancestry is null)
            {
                _ancestry = Ancestry.None;
                _ancestry = Ancestry.Of(this);
            }

            return _ancestry;
        }
    }

    /// <summary>Kept, for those that other classes ask about.</summary>
    public MemberTable Members => _members ??= ReadMembers();

    public bool Is(string kind) => Tags[Tag.Kind] == kind;

    /// <summary>Not kept, since those of all classes would not fit in memory.</summary>
    public MemberTable ReadMembers() => _members ?? new MemberTable(this, Interlocked.Exchange(ref _unread, null) ?? _read());

    public TypeName Parse(string alias) => TypeName.Parse(alias).Substitute(_declaredParameters, Self.Arguments);

    /// <summary>One of its own types, as it reads on the constructed type <paramref name="seenAs"/>.</summary>
    public TypeName On(TypeName seenAs, TypeName type) => type.Substitute(TypeParameters, seenAs.Arguments);
}
