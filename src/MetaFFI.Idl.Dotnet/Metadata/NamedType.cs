using System.Globalization;
using MetaFFI.Idl.Dotnet.Support;

namespace MetaFFI.Idl.Dotnet.Metadata;

/// <summary>Where a type's name leads: to its definition, or to the assembly that should have had it.</summary>
internal readonly record struct Resolution(DefinedType? Type, string? MissingAssembly);

/// <summary>A type that has a name: a definition, a reference to one, or a primitive.</summary>
internal abstract class NamedType
{
    private string? _dottedName;

    protected NamedType(string @namespace, string metadataName, NamedType? enclosing, int arity, KnownType known)
    {
        Namespace = @namespace;
        MetadataName = metadataName;
        Enclosing = enclosing;
        Arity = arity;
        Known = known;
        Name = arity > 0 && ArityInName(metadataName) == arity ? metadataName[..metadataName.LastIndexOf('`')] : metadataName;
        TotalArity = arity + (enclosing?.TotalArity ?? 0);
        Depth = (enclosing?.Depth ?? 0) + 1;
        CheckNesting(Depth);
    }

    /// <summary>As stored: a nested type normally has none.</summary>
    public string Namespace { get; }

    public string MetadataName { get; }

    /// <summary>Without the arity suffix.</summary>
    public string Name { get; }

    public NamedType? Enclosing { get; }

    /// <summary>The type parameters that this type adds to those of its enclosing types.</summary>
    public int Arity { get; }

    public int TotalArity { get; }

    public KnownType Known { get; }

    public NamedType Outermost => Enclosing?.Outermost ?? this;

    /// <summary><c>Namespace.Outer.Inner</c>, without arities.</summary>
    public string DottedName => _dottedName ??= (Enclosing?.DottedName ?? Namespace) is { Length: > 0 } prefix ? $"{prefix}.{Name}" : Name;

    /// <summary>A place for whoever spells this name as source code to keep the result.</summary>
    public string? SourceName { get; set; }

    private int Depth { get; }

    public static void CheckNesting(int depth)
    {
        if (depth > Limits.TypeNesting)
        {
            throw LimitExceededException.ForChain("the nesting of types", Limits.TypeNesting);
        }
    }

    public abstract Resolution Resolve();

    /// <summary>The number after the backtick (ECMA-335 I.10.7.2), or 0.</summary>
    protected static int ArityInName(string metadataName)
    {
        int tick = metadataName.LastIndexOf('`');
        return tick > 0 && metadataName.AsSpan(tick + 1) is [not '0', ..] digits
            && short.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out short arity) ? arity : 0;
    }

    protected static KnownType Recognize(string @namespace, string metadataName, NamedType? enclosing) =>
        enclosing is null ? KnownTypes.Recognize(@namespace, metadataName) : KnownType.None;
}
