using System.Buffers;
using MetaFFI.Idl.Dotnet.Text;

namespace MetaFFI.Idl.Dotnet.Metadata;

/// <summary>Forms documentation IDs as the C# compiler does, which is not quite as the language standard has it.</summary>
internal static class DocumentationId
{
    private static readonly SearchValues<char> Escaped = SearchValues.Create(".<>:");

    public static string Of(DefinedType type) =>
        type.TotalArity > 0 ? "T:" + NameOf(type) : string.Create(2 + type.DottedLength, type, static (id, named) =>
    {
        "T:".CopyTo(id);
        named.WriteDottedName(id[2..]);
    });

    /// <summary><c>Namespace.Outer`1.Inner</c>.</summary>
    public static string NameOf(NamedType type)
    {
        if (type.TotalArity == 0)
        {
            return type.DottedName;
        }

        string name = type.Enclosing is null ? type.DottedName : $"{NameOf(type.Enclosing)}.{type.Name}";
        return type.Arity == 0 ? name : $"{name}`{type.Arity}";
    }

    public static string Of(Member member) => Of(member, Of(member.Owner));

    /// <summary>For a caller that has the ID of the member's type at hand.</summary>
    public static string Of(Member member, string ownerId)
    {
        var id = new TextBuilder(stackalloc char[TextBuilder.StackSize]);
        id.Append(member switch { MethodMember => 'M', FieldMember => 'F', PropertyMember => 'P', _ => 'E' });
        id.Append(ownerId.AsSpan(1));
        id.Append('.');
        id.Append(member is FieldMember ? member.Name : Escape(member.Name));
        id.Append(member.IdSuffix);
        return id.ToString();
    }

    /// <summary>What follows the name: arity, parameters and a conversion's result, as they read on <paramref name="owner"/>.</summary>
    public static string SuffixOf(Member member, NamedSig? owner) => member switch
    {
        MethodMember { Arity: 0, ParameterCount: 0, HasArgumentList: false } => "",
        MethodMember method => SignatureText.Short(method.ReadSignature().On(owner), method.IsConversion),
        PropertyMember { HasParameters: true } property => SignatureText.Short(property.ReadSignature().On(owner), withReturnType: false),
        _ => "",
    };

    /// <summary>Equal for two members when one overrides, implements or hides the other.</summary>
    public static string SlotOf(Member member, NamedSig? owner = null) =>
        string.Concat(member is MethodMember ? "M:" : "V:", member.Name, SuffixOn(member, owner));

    public static string SuffixOn(Member member, NamedSig? owner) =>
        owner is { Arguments.Length: > 0 } ? SuffixOf(member, owner) : member.IdSuffix;

    private static string Escape(string name)
    {
        if (!name.AsSpan().ContainsAny(Escaped))
        {
            return name;
        }

        // An explicit implementation may be named after an alias-qualified interface: global::IFoo.Bar.
        int qualifier = name.IndexOf("::", StringComparison.Ordinal);
        return name[(qualifier < 0 ? 0 : qualifier + 2)..].Replace('.', '#').Replace('<', '{').Replace('>', '}');
    }
}
