using MetaFFI.Idl.Dotnet.Metadata;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Mapping.Members;

/// <summary>Tags that types and several kinds of member have alike.</summary>
internal static class CommonTags
{
    /// <summary><c>deprecated</c> and <c>experimental</c>.</summary>
    public static Tags Status(in AttributeSet attributes) =>
        Tags.None.With(Tag.Deprecated, Deprecation(attributes)).With(Tag.Experimental, attributes.Has(KnownAttribute.Experimental));

    public static Tags Status(DefinedType? type) =>
        type is null ? Tags.None : Status(type.Attributes).WithMissing(Status(type.Enclosing as DefinedType));

    /// <summary>An accessor has its property's status unless it has one of its own.</summary>
    public static Tags Status(in AttributeSet accessor, Tags ofSource) => Status(accessor) is var own && own != Tags.None ? own : ofSource;

    public static Tags Overriding(MethodMember method) =>
        Tags.None.With(Tag.Abstract, method.IsAbstract).With(Tag.Virtual, method.IsVirtual).With(Tag.Sealed, method.IsSealedOverride);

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
