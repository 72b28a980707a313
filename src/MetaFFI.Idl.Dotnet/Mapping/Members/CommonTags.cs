using MetaFFI.Idl.Dotnet.Documentation;
using MetaFFI.Idl.Dotnet.Mapping.Spelling;
using MetaFFI.Idl.Dotnet.Metadata;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Mapping.Members;

/// <summary>Tags that types and several kinds of member have alike.</summary>
internal static class CommonTags
{
    /// <summary><c>deprecated</c> and <c>experimental</c>.</summary>
    public static Tags Status(in AttributeSet attributes)
    {
        string? deprecation = Deprecation(attributes);
        return Tags.None.With(Tag.Deprecated, deprecation)
            .With(Tag.Experimental, attributes.Has(KnownAttribute.Experimental))
            .With(Tag.DeprecatedError, deprecation is not null && attributes.IsObsoleteAsError());
    }

    /// <summary>The parts of a comment that have no place of their own in the IDL.</summary>
    public static Tags Documentation(DocComment docs) =>
        Tags.None.With(Tag.TypeParameterComments, Lines(docs.TypeParameters))
            .With(Tag.Exceptions, Lines(docs.Exceptions))
            .With(Tag.Example, CommentText.Block(docs.Example));

    /// <summary>The result's <c>ref</c> or <c>ref readonly</c>.</summary>
    public static string? RefKindOf(TypeSig result) =>
        result.Unmodified is not ByRefSig ? null
        : result.HasModifier("System.Runtime.InteropServices.InAttribute") ? "ref readonly"
        : "ref";

    public static Tags Status(DefinedType? type) =>
        type is null ? Tags.None : Status(type.Attributes).WithMissing(Status(type.Enclosing as DefinedType));

    /// <summary>An accessor has its property's status unless it has one of its own.</summary>
    public static Tags Status(in AttributeSet accessor, Tags ofSource) => Status(accessor) is var own && own != Tags.None ? own : ofSource;

    public static Tags Overriding(MethodMember method) =>
        Tags.None.With(Tag.Abstract, method.IsAbstract).With(Tag.Virtual, method.IsVirtual).With(Tag.Sealed, method.IsSealedOverride)
            .With(Tag.Override, method.IsOverride);

    private static string? Lines(IReadOnlyList<NamedText> parts) =>
        parts.Count == 0 ? null : string.Join('\n', parts.Select(part => CommentText.Line($"{part.Name}: {part.Text}").TrimEnd()));

    private static string? Deprecation(in AttributeSet attributes)
    {
        if (!attributes.Has(KnownAttribute.Obsolete))
        {
            return null;
        }

        return attributes.ReadString(KnownAttribute.Obsolete) switch
        {
            null or "" => "true",

            // The compiler's own markers, which only keep older compilers away.
            "Types with embedded references are not supported in this version of your compiler." => null,
            "Constructors of types with required members are not supported in this version of your compiler." => null,
            string message => message,
        };
    }
}
