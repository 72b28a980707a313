using System.Globalization;
using MetaFFI.Idl.Dotnet.Bounds;

namespace MetaFFI.Idl.Dotnet.Metadata;

/// <summary>Where a type's name leads: to its definition, or to the assembly that should have had it.</summary>
internal readonly record struct Resolution(DefinedType? Type, string? MissingAssembly);

/// <summary>A type that has a name: a definition, a reference to one, or a primitive.</summary>
internal abstract class NamedType
{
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
        DottedLength = (enclosing?.DottedLength ?? @namespace.Length) is var prefix and > 0 ? prefix + 1 + Name.Length : Name.Length;
        CheckNesting(Depth);
    }

    /// <summary>As stored: a nested type normally has none.</summary>
    public string Namespace { get; }

    public string MetadataName { get; }

    /// <summary>Its own step of a full name: only the outermost type has the namespace in front.</summary>
    public string NameInScope => Namespace.Length == 0 || Enclosing is not null ? MetadataName : $"{Namespace}.{MetadataName}";

    /// <summary>Without the arity suffix.</summary>
    public string Name { get; }

    public NamedType? Enclosing { get; }

    /// <summary>The type parameters that this type adds to those of its enclosing types.</summary>
    public int Arity { get; }

    public int TotalArity { get; }

    public KnownType Known { get; }

    public NamedType Outermost => Enclosing?.Outermost ?? this;

    /// <summary>
    /// <c>Namespace.Outer.Inner</c>, without arities. Not kept: for a large library that costs more than spelling it again.
    /// </summary>
    public string DottedName => DottedLength == Name.Length ? Name : string.Create(DottedLength, this, static (text, type) =>
        type.WriteDottedName(text));

    public int DottedLength { get; }

    /// <summary>A place for whoever spells this name as source code to note that it can stay as it is.</summary>
    public bool IsSourceName { get; set; }

    public int Depth { get; }

    public static void CheckNesting(int depth)
    {
        if (depth > Limits.TypeNesting)
        {
            throw LimitExceededException.ForChain("the nesting of types", Limits.TypeNesting);
        }
    }

    public abstract Resolution Resolve();

    /// <summary>Fills <paramref name="text"/>, which is <see cref="DottedLength"/> long.</summary>
    public void WriteDottedName(Span<char> text)
    {
        int prefix = text.Length - Name.Length - 1;
        Name.CopyTo(text[(prefix + 1)..]);
        if (prefix < 0)
        {
            return;
        }

        text[prefix] = '.';
        if (Enclosing is null)
        {
            Namespace.CopyTo(text);
        }
        else
        {
            Enclosing.WriteDottedName(text[..prefix]);
        }
    }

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
