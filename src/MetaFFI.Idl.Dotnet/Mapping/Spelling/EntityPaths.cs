using System.Buffers;
using System.Text;
using MetaFFI.Idl.Dotnet.Metadata;
using MetaFFI.Idl.Dotnet.Model;
using MetaFFI.Idl.Dotnet.Text;

namespace MetaFFI.Idl.Dotnet.Mapping.Spelling;

/// <summary>Forms entity paths. MetaFFI joins them with no escaping and pastes them into string literals.</summary>
internal static class EntityPaths
{
    private const string Reserved = ",=$%\"\\";

    private static readonly SearchValues<char> PlainAscii =
        SearchValues.Create([.. Enumerable.Range('!', 94).Select(code => (char)code).Where(c => !Reserved.Contains(c))]);

    private static readonly SearchValues<char> EscapedByReflection = SearchValues.Create(",+&*[]\\");

    public static bool CanHold(char c) => PlainAscii.Contains(c) || (c > '~' && !char.IsWhiteSpace(c) && !DisplayText.IsUnsafe(c));

    public static EntityPath Of(DefinedType type) => new(Encode(type.Module.AssemblyName), Encode(ReflectionName(type)));

    public static EntityPath OfReleaser(EntityPath owner) => owner with { Kind = EntityKind.Release, InstanceRequired = true };

    public static EntityPath OfImplicitConstructor(EntityPath owner) =>
        owner with { Kind = EntityKind.Callable, Member = ".ctor", Signature = "()" };

    public static EntityPath OfCallable(EntityPath owner, MethodMember method) => owner with
    {
        Kind = EntityKind.Callable,
        Member = Encode(method.Name),
        Signature = SignatureOf(method),
        InstanceRequired = !method.IsStatic && !method.IsConstructor,
    };

    public static EntityPath OfAccessor(EntityPath owner, Member member, bool isSetter) => owner with
    {
        Kind = member is FieldMember
            ? isSetter ? EntityKind.FieldSetter : EntityKind.FieldGetter
            : isSetter ? EntityKind.PropertySetter : EntityKind.PropertyGetter,
        Member = Encode(member.Name),
        Signature = member.LongSignature is { } signature ? EncodeSignature(signature) : null,
        InstanceRequired = !member.IsStatic,
    };

    /// <summary>The ordinal order of the two <c>signature</c> values, found where possible without making them.</summary>
    public static int CompareSignatures(MethodMember x, MethodMember y)
    {
        (string first, string second) = (x.IdSuffix, y.IdSuffix);
        int common = first.AsSpan().CommonPrefixLength(second);
        return x.LongSignature is null && y.LongSignature is null && common < Math.Min(first.Length, second.Length)
            && char.IsAsciiLetterOrDigit(first[common]) && char.IsAsciiLetterOrDigit(second[common])
            ? first[common] - second[common]
            : string.CompareOrdinal(SignatureOf(x), SignatureOf(y));
    }

    private static string SignatureOf(MethodMember method) => EncodeSignature(method.PathSignature);

    public static string EncodeSignature(string signature) => Encode(signature.Replace(',', ';'));

    /// <summary>For an item of a list that is joined by <c>;</c>.</summary>
    public static string EncodeItem(string value) => Encode(value).Replace(";", "%3B", StringComparison.Ordinal);

    public static string Encode(string value)
    {
        if (!value.AsSpan().ContainsAnyExcept(PlainAscii))
        {
            // No value may be empty, and no name can hold a NUL.
            return value.Length == 0 ? "%00" : value;
        }

        var text = new StringBuilder();
        foreach (char c in value)
        {
            _ = CanHold(c) ? text.Append(c) : text.Append(Uri.EscapeDataString([c]));
        }

        return text.ToString();
    }

    private static string ReflectionName(NamedType type)
    {
        string name = type.NameInScope;
        name = name.AsSpan().ContainsAny(EscapedByReflection)
            ? string.Concat(name.Select(c => EscapedByReflection.Contains(c) ? $"\\{c}" : $"{c}"))
            : name;
        return type.Enclosing is null ? name : $"{ReflectionName(type.Enclosing)}+{name}";
    }
}
