namespace MetaFFI.Idl.Dotnet.Cli.Surfaces;

internal enum Access : byte
{
    Hidden,
    Protected,
    Public,
}

[Flags]
internal enum Traits
{
    None = 0,
    Static = 1 << 0,
    Abstract = 1 << 1,
    Sealed = 1 << 2,

    /// <summary>Can be overridden; an abstract member too.</summary>
    Virtual = 1 << 3,
    Override = 1 << 4,
    ReadOnly = 1 << 5,
    Const = 1 << 6,
    Required = 1 << 7,
    Extension = 1 << 8,
    Ref = 1 << 9,
    Flags = 1 << 10,

    /// <summary>Using it is a compiler error: it is obsolete as an error, or experimental.</summary>
    Refused = 1 << 11,
    Obsolete = 1 << 12,
    Constructor = 1 << 13,
    Field = 1 << 14,
    Init = 1 << 15,

    /// <summary>Its value is a struct that a method can change in place.</summary>
    MutableStruct = 1 << 16,

    /// <summary>No stub can call it.</summary>
    Unbindable = 1 << 17,
}

/// <summary><c>Exact</c> is the type as a compiled caller names it, <c>Alias</c> as C# does, and <c>Wire</c> as a stub does.</summary>
internal sealed record ApiValue(string Name, string Exact, string Alias, string Wire)
{
    public string Passing { get; init; } = "";

    public bool IsOptional { get; init; }

    public bool IsParams { get; init; }

    /// <summary>The default of a parameter, or the value of a constant.</summary>
    public string? Constant { get; init; }
}

internal sealed record ApiTypeParameter(string Name, string Variance, IReadOnlySet<string> Constraints);

/// <summary>What types and members have alike.</summary>
internal abstract record Declaration(string Text, Access Access, Traits Traits)
{
    public IReadOnlyList<ApiTypeParameter> TypeParameters { get; init; } = [];

    /// <summary>False where a filter leaves it out.</summary>
    public bool IsKept { get; init; } = true;

    public bool Is(Traits any) => (Traits & any) != 0;
}

/// <summary>A method, or one way to use a field or property. Its key is what an entity path says of it.</summary>
internal sealed record ApiMember(string Key, string Text, Access Access, Traits Traits, ApiValue[] Parameters, ApiValue? Result)
    : Declaration(Text, Access, Traits)
{
    /// <summary>Whether its key holds the types of its parameters, as that of a property's setter does not.</summary>
    public bool HasList => Key.Contains('(');
}

internal sealed record ApiType(string Assembly, string Name, string Text, string? Kind, Access Access, Traits Traits)
    : Declaration(Text, Access, Traits)
{
    private bool? _isOpen;

    /// <summary>Those that it declares, hidden ones too where they bind a subclass.</summary>
    public required Lazy<ILookup<string, ApiMember>> Members { get; init; }

    /// <summary>Nearest first; for an interface, those that it extends.</summary>
    public required Lazy<ApiType[]> Bases { get; init; }

    /// <summary>All its base classes and interfaces as C# names them, or null where that is not known.</summary>
    public IReadOnlySet<string>? Supertypes { get; init; }

    public string? EnumType { get; init; }

    public (int Public, int Hidden) StructFields { get; init; }

    public bool IsInterface => Kind == "interface";

    /// <summary>Whether another assembly can derive from it.</summary>
    public bool IsOpen => _isOpen ??= IsInterface || (!Is(Traits.Sealed) && Constructors.Any(each => each.Access > Access.Hidden));

    public IEnumerable<ApiMember> AllMembers => Members.Value.SelectMany(group => group);

    public IEnumerable<ApiMember> Constructors => AllMembers.Where(member => member.Is(Traits.Constructor));
}

internal sealed record ApiAssembly(string Name, Version Version, string PublicKey);

/// <summary>One version of an API, from metadata or from saved IDL.</summary>
internal interface IApiSurface
{
    IEnumerable<ApiAssembly> Assemblies { get; }

    IReadOnlyList<ApiType> Types { get; }

    /// <summary>As .NET finds it for a caller that names this assembly: behind a forwarder too.</summary>
    ApiType? Find(string assembly, string name);
}
