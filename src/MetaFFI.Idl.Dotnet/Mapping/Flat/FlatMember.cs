using System.Diagnostics.CodeAnalysis;
using MetaFFI.Idl.Dotnet.Mapping.Members;
using MetaFFI.Idl.Dotnet.Mapping.Selection;
using MetaFFI.Idl.Dotnet.Mapping.Spelling;
using MetaFFI.Idl.Dotnet.Metadata;
using MetaFFI.Idl.Dotnet.Model;
using MetaFFI.Idl.Dotnet.Text;

namespace MetaFFI.Idl.Dotnet.Mapping.Flat;

internal enum FlatKind : byte
{
    ImplicitConstructor,
    Constructor,
    Method,
    Getter,
    Setter,
    Global,
    Releaser,
}

/// <summary>A function or a global to be: the name that it wants and the room that it takes, but no more until it is mapped.</summary>
internal sealed class FlatMember(FlatKind kind, string className, string wantedName, int cost, bool isKept)
{
    /// <summary>What Python and Java put before a global's name for its accessors.</summary>
    private static readonly string[] GlobalForms = ["", "get_", "set_", "get", "set"];

    public FlatKind Kind => kind;

    /// <summary>An upper bound on the bytecode with which Java loads it.</summary>
    public int Cost => cost;

    /// <summary>False for one that a filter leaves out.</summary>
    public bool IsKept => isKept;

    /// <summary>What its name starts with, even if it is cut and marked.</summary>
    public ReadOnlySpan<char> Start => FlatIdentifier.LastingStartOf(wantedName);

    public CallableSlot? Callable { get; init; }

    /// <summary>How many of its last parameters its shorter forms may leave out; 0 where it needs none.</summary>
    public int OptionalCount { get; init; }

    public FlatValue? Value { get; init; }

    /// <summary>The part of a name after its class, and before the types.</summary>
    public static string PartOf(FlatKind kind, string name) => kind switch
    {
        FlatKind.ImplicitConstructor or FlatKind.Constructor => "New",
        FlatKind.Getter => "get_" + name,
        FlatKind.Setter => "set_" + name,

        // Not plain Release: many classes have a method of that name.
        FlatKind.Releaser => "ReleaseHandle",
        _ => name,
    };

    /// <summary>Hashes stand for the names, of which a large library has tens of megabytes.</summary>
    public void AddClaims(List<ulong> claims)
    {
        foreach (string prefix in Forms)
        {
            claims.Add(Hashes.StableIgnoringCase(wantedName, prefix));
        }
    }

    /// <summary>Where names clash, each gets a mark made from its own entity path.</summary>
    public string NameAmong(HashSet<ulong> contested, ClassScope scope)
    {
        bool needsMark = FlatIdentifier.NeedsMark(wantedName);
        foreach (string prefix in contested.Count == 0 ? [] : Forms)
        {
            needsMark = needsMark || contested.Contains(Hashes.StableIgnoringCase(wantedName, prefix));
        }

        return needsMark ? FlatIdentifier.Marked(wantedName, Identity(scope)) : wantedName;
    }

    public IdlFunction MapFunction(ClassScope scope) => WithStatus(MapWithoutStatus(scope), scope);

    public IdlField MapGlobal(ClassScope scope)
    {
        IdlField global = Value?.MapGlobal(scope) ?? throw new InvalidOperationException("It is no global.");
        Tags tags = global.Value.Tags.WithMissing(scope.Status).With(Tag.Flags, scope.Attributes.Has(KnownAttribute.Flags));
        return new IdlField(global.Value with { Tags = tags }, WithStatus(global.Getter, scope), WithStatus(global.Setter, scope));
    }

    private ReadOnlySpan<string> Forms => GlobalForms.AsSpan(0, kind == FlatKind.Global ? GlobalForms.Length : 1);

    /// <summary>There is no class to say that it is deprecated or experimental.</summary>
    [return: NotNullIfNotNull(nameof(function))]
    private static IdlFunction? WithStatus(IdlFunction? function, ClassScope scope) =>
        function is null || scope.Status == Tags.None ? function : function with { Tags = function.Tags.WithMissing(scope.Status) };

    private IdlFunction MapWithoutStatus(ClassScope scope) => (Callable, Value) switch
    {
        ({ } callable, _) => MemberMapper.Map(scope, callable),
        (_, { } value) => value.MapAccessor(scope, kind == FlatKind.Setter),
        _ => kind == FlatKind.Releaser ? MemberMapper.MapReleaser(scope, "") : MemberMapper.MapImplicitConstructor(scope, "", 0),
    };

    private string Identity(ClassScope scope)
    {
        bool isSetter = kind == FlatKind.Setter || (kind == FlatKind.Global && Value is { HasGetter: false });
        (EntityPath path, Supertype? from) = (Callable?.Method, Value?.Slot) switch
        {
            ({ } method, _) => (EntityPaths.OfCallable(scope.PathOf(method.Member), method.Member), method.From),
            (_, { } value) => (ValueMapper.PathOf(scope, value, isSetter), value.OriginOf(isSetter)),
            _ => (kind == FlatKind.Releaser ? EntityPaths.OfReleaser(scope.Path) : EntityPaths.OfImplicitConstructor(scope.Path), null),
        };
        string part = PartOf(kind, Callable?.Name ?? Value?.Slot.Name ?? "");
        string role = kind == FlatKind.Global ? "," : $"{path.Kind},{scope.OriginTags(from)[Tag.InheritedFrom]}";
        return $"{className},{part},{path.Class},{path.Member},{path.Signature},{role}";
    }
}
